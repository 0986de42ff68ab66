package dev.lanewise.raster;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Walks the instances and indices of a draw, and collects its vertices and primitives a chunk at a time. */
final class Assembler {
    private final Draw draw;
    private final Draw.@Nullable Indices indices;
    private final Primitives primitives;
    private final Runnable poll;
    private final int[] vertexIndex;
    private final int[] instanceIndex;

    /** By the low bits of a vertex's index, where the chunk may hold it already. Entries can be stale. */
    private final int[] recent;

    private int vertices;
    private int instance;
    private int primitiveId;

    private Consumer<Assembler> sink = _ -> {};
    private long steps;

    /** {@code poll} is called now and then, and throws if the draw must stop. */
    Assembler(Draw draw, Primitives primitives, Runnable poll) {
        this.draw = draw;
        this.indices = draw.indices();
        this.primitives = primitives;
        this.poll = poll;
        int capacity = (int) Math.min((long) draw.count() * draw.instances() + 3, Primitives.CHUNK);
        this.vertexIndex = new int[capacity];
        this.instanceIndex = new int[capacity];
        this.recent = new int[Integer.highestOneBit(capacity) * 2];
    }

    /** Returns the {@code VertexIndex} of each of the chunk's vertices. */
    int[] vertexIndices() {
        return vertexIndex;
    }

    int[] instanceIndices() {
        return instanceIndex;
    }

    /** Hands over each chunk, for its vertices to be shaded and its primitives to be drawn and cleared. */
    void run(Consumer<Assembler> chunks) {
        sink = chunks;
        for (int n = 0; n < draw.instances() && draw.count() > 0; n++) {
            instance = draw.firstInstance() + n;
            primitiveId = 0;
            int start = 0;
            for (int end = nextRestart(0); end < draw.count(); end = nextRestart(start)) {
                assemble(start, end - start);
                start = end + 1;
            }
            assemble(start, draw.count() - start);
        }
        flush();
    }

    private int nextRestart(int from) {
        if (indices != null && indices.primitiveRestart()) {
            int stored = Math.min(draw.count(), indices.storage().size() / indices.bytes());
            for (int place = from; place < stored; place++) {
                if (indices.restartsAt(place)) {
                    return place;
                }
            }
        }
        return draw.count();
    }

    /** Adds a run without restarts. Every vertex is shaded, in order, even one that no primitive has as a corner. */
    private void assemble(int start, int length) {
        Topology topology = draw.topology();
        int corners = primitives.corners();
        int count = Assembly.primitives(topology, length);
        int seen = 0;
        if (++steps % Primitives.CHUNK == 0) {
            // Runs that are empty, or that repeat their vertices, never fill a chunk.
            poll.run();
        }
        for (int primitive = 0; primitive < count; primitive++) {
            int a = Assembly.vertex(topology, primitive, 0);
            int b = corners > 1 ? Assembly.vertex(topology, primitive, 1) : a;
            int c = corners > 2 ? Assembly.vertex(topology, primitive, 2) : a;
            for (int last = Math.max(a, Math.max(b, c)); seen <= last; seen++) {
                makeRoom(1);
                vertex(start + seen);
            }
            makeRoom(3);
            int record = primitives.add(vertex(start + a), vertex(start + b), vertex(start + c));
            primitives.outputs()[record + Linkage.PRIMITIVE_ID] = primitiveId++;
        }
        for (; seen < length; seen++) {
            makeRoom(1);
            vertex(start + seen);
        }
    }

    private void makeRoom(int more) {
        if (vertices + more > vertexIndex.length || primitives.count() == Primitives.CHUNK) {
            flush();
        }
    }

    /** Returns the number in the chunk of the vertex at a place in the draw, adding it if it is new. */
    private int vertex(int place) {
        int index = draw.firstVertex() + (indices == null ? place : indices.get(place));
        int hash = index & (recent.length - 1);
        int known = recent[hash];
        if (known < vertices && vertexIndex[known] == index && instanceIndex[known] == instance) {
            return known;
        }
        recent[hash] = vertices;
        vertexIndex[vertices] = index;
        instanceIndex[vertices] = instance;
        return vertices++;
    }

    private void flush() {
        primitives.addVertices(vertices);
        sink.accept(this);
        vertices = 0;
    }
}
