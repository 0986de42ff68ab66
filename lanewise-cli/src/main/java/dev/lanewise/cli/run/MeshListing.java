package dev.lanewise.cli.run;

import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Port;
import dev.lanewise.mesh.MeshOutputs;
import dev.lanewise.mesh.MeshSink;
import dev.lanewise.mesh.Meshlet;
import dev.lanewise.sweep.outputs.Trial;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Counts all that a mesh shader emits, and keeps as much as fits. */
final class MeshListing implements MeshSink {
    /** The most bytes of meshlets that are kept. */
    static final int MAX_BYTES = 64 << 20;

    /** A sweep holds several runs at once, so past this many words it compares only the number of primitives. */
    private static final int MAX_COMPARED_WORDS = 1 << 22;

    private static final int MESHLET_BYTES = 256;

    final int corners;
    final OutputRecord vertex;
    final OutputRecord primitive;

    /** Those that have primitives. */
    final List<Meshlet> kept = new ArrayList<>();

    long workgroups;
    long vertices;
    long primitives;
    long culled;
    private long bytes;

    MeshListing(MeshOutputs outputs) {
        this.corners = outputs.corners();
        this.vertex = new OutputRecord(outputs.vertexPorts());
        this.primitive = new OutputRecord(outputs.primitivePorts());
    }

    @Override
    public List<Port> vertexPorts() {
        return vertex.ports();
    }

    @Override
    public List<Port> primitivePorts() {
        return primitive.ports();
    }

    @Override
    public void accept(Meshlet meshlet) {
        workgroups++;
        vertices += meshlet.vertexCount();
        primitives += meshlet.primitiveCount();
        culled += meshlet.culled().cardinality();
        if (meshlet.primitiveCount() > 0) {
            bytes += MESHLET_BYTES
                    + 4L * (meshlet.vertices().length + meshlet.primitives().length + meshlet.indices().length);
            if (isComplete()) {
                kept.add(meshlet);
            }
        }
    }

    boolean isComplete() {
        return bytes <= MAX_BYTES;
    }

    /** Returns "point", "line" or "triangle". */
    String noun() {
        return List.of("point", "line", "triangle").get(corners - 1);
    }

    /** Returns the primitives that are drawn, each with its vertices, whichever workgroup emitted them. */
    List<Trial.Output> compared() {
        Trial.Output count = Listings.count("number of " + noun() + "s", primitives - culled);
        int vertexWords = vertex.ports().size();
        int ownWords = primitive.ports().size();
        int words = corners * vertexWords + ownWords;
        if (!isComplete() || words == 0 || (primitives - culled) * words > MAX_COMPARED_WORDS) {
            return List.of(count);
        }
        List<int[]> records = new ArrayList<>();
        for (Meshlet meshlet : kept) {
            BitSet skipped = meshlet.culled();
            for (int n = skipped.nextClearBit(0); n < meshlet.primitiveCount(); n = skipped.nextClearBit(n + 1)) {
                int[] record = new int[words];
                for (int corner = 0; corner < corners; corner++) {
                    int from = meshlet.indices()[n * corners + corner] * vertexWords;
                    System.arraycopy(meshlet.vertices(), from, record, corner * vertexWords, vertexWords);
                }
                System.arraycopy(meshlet.primitives(), n * ownWords, record, words - ownWords, ownWords);
                records.add(record);
            }
        }
        Shape ends = new Shape.Sequence(Shape.Form.ARRAY, vertex.shape(_ -> true), corners, 4 * vertexWords);
        Shape shape = new Shape.Struct(
                "",
                List.of(
                        new Shape.Member("vertices", 0, ends),
                        new Shape.Member("outputs", 4 * (words - ownWords), primitive.shape(_ -> true))));
        return List.of(count, Listings.output("sorted " + noun() + "s", shape, words, Listings.sorted(records)));
    }
}
