import org.jspecify.annotations.NullMarked;

/** Runs SPIR-V on the CPU. Only the unqualified exports are API; the rest serves Lanewise's other modules. */
@NullMarked
module dev.lanewise.core {
    requires static org.jspecify;
    requires static org.lwjgl.spvc;
    requires java.desktop;
    requires jdk.management;

    uses dev.lanewise.backend.Backend;

    exports dev.lanewise;
    exports dev.lanewise.device;
    exports dev.lanewise.report;
    exports dev.lanewise.cache to
            dev.lanewise.compiler,
            dev.lanewise.llvm;
    exports dev.lanewise.backend to
            dev.lanewise.llvm;
    exports dev.lanewise.opt to
            dev.lanewise.llvm;
    exports dev.lanewise.check to
            dev.lanewise.script,
            dev.lanewise.junit;
    exports dev.lanewise.check.arithmetic to
            dev.lanewise.script;
    exports dev.lanewise.rules to
            dev.lanewise.compiler;
    exports dev.lanewise.spirv to
            dev.lanewise.compiler,
            dev.lanewise.script,
            dev.lanewise.junit;
    exports dev.lanewise.engine to
            dev.lanewise.script;
    exports dev.lanewise.jit to
            dev.lanewise.script;
    exports dev.lanewise.lower to
            dev.lanewise.script;
    exports dev.lanewise.pipeline to
            dev.lanewise.script,
            dev.lanewise.junit;
    exports dev.lanewise.sweep to
            dev.lanewise.script,
            dev.lanewise.junit;
    exports dev.lanewise.sweep.grid to
            dev.lanewise.script,
            dev.lanewise.junit;
    exports dev.lanewise.sweep.outputs to
            dev.lanewise.script;
    exports dev.lanewise.mesh to
            dev.lanewise.script;
    exports dev.lanewise.ir to
            dev.lanewise.llvm,
            dev.lanewise.script;
    exports dev.lanewise.memory to
            dev.lanewise.compiler,
            dev.lanewise.script,
            dev.lanewise.junit;
    exports dev.lanewise.image to
            dev.lanewise.script,
            dev.lanewise.junit;
    exports dev.lanewise.raster to
            dev.lanewise.script;
}
