import org.jspecify.annotations.NullMarked;

/** Parses and runs AmberScript and VkScript. It serves Lanewise's other modules. */
@NullMarked
module dev.lanewise.script {
    requires static org.jspecify;
    requires static org.lwjgl.spvc;
    requires transitive dev.lanewise.compiler;

    exports dev.lanewise.script.model to
            dev.lanewise.junit;
    exports dev.lanewise.script.parse to
            dev.lanewise.junit;
    exports dev.lanewise.script.run to
            dev.lanewise.junit;
}
