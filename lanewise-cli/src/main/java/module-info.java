import org.jspecify.annotations.NullMarked;

/** The {@code lanewise} command. It exports nothing, and is open because picocli reads its options by reflection. */
@NullMarked
open module dev.lanewise.cli {
    requires static org.jspecify;
    requires static org.lwjgl.spvc;
    requires com.fasterxml.jackson.core;
    requires dev.lanewise.script;
    requires info.picocli;
}
