import org.jspecify.annotations.NullMarked;

/** Turns shader sources into SPIR-V and validates it. Only {@code dev.lanewise.source} is API. */
@NullMarked
module dev.lanewise.compiler {
    requires static org.jspecify;
    requires static org.lwjgl.spvc;
    requires jdk.management;
    requires transitive dev.lanewise.core;

    exports dev.lanewise.source;
    exports dev.lanewise.compiler to
            dev.lanewise.script,
            dev.lanewise.junit;
    exports dev.lanewise.compiler.excerpt to
            dev.lanewise.script,
            dev.lanewise.junit;
}
