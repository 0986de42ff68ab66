package dev.lanewise.mesh;

import dev.lanewise.lower.Port;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes what mesh workgroups emit, in drawing order and from one thread. */
public interface MeshSink {
    /** How much of an output the next stage reads. */
    enum Use {
        /** There is no telling, so an output counts as read in a workgroup that writes it at all. */
        UNKNOWN,
        NONE,
        /** Only that of each primitive's first vertex. */
        FLAT,
        ALL
    }

    /** Returns the output for each word of a vertex's record. Null stands for zero. */
    List<? extends @Nullable Port> vertexPorts();

    /** Returns the same for a primitive's record. */
    List<? extends @Nullable Port> primitivePorts();

    default Use use(Port output) {
        return Use.UNKNOWN;
    }

    void accept(Meshlet meshlet);
}
