import org.jspecify.annotations.NullMarked;

/** Compiles shaders to machine code. It has no API: the core finds it as a service. */
@NullMarked
module dev.lanewise.llvm {
    requires static org.jspecify;
    requires static org.lwjgl.spvc;
    requires dev.lanewise.core;

    provides dev.lanewise.backend.Backend with
            dev.lanewise.llvm.LlvmBackend;
}
