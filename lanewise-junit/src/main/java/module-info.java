import org.jspecify.annotations.NullMarked;

/** Runs JUnit tests and scripts on many devices. */
@NullMarked
module dev.lanewise.junit {
    requires static org.jspecify;
    requires transitive dev.lanewise.compiler;
    requires transitive org.junit.jupiter.api;
    requires dev.lanewise.script;

    exports dev.lanewise.junit;

    opens dev.lanewise.junit to
            org.junit.platform.commons;
}
