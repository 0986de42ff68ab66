package dev.lanewise.raster;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Walks the instances and indices of a draw, and collects its vertices and primitives a chunk at a time. */
final class InputAssembly {
    /** Vertices of a list to a step, so that HotSpot sees many short calls and optimises them early. */
    private static final int STEP = 768;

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

    private Runnable sink = () -> {};
    private long lowest = Long.MAX_VALUE;
    private long highest = -1;
    private long steps;

    /** {@code poll} is called now and then, and throws if the draw must stop. */
    InputAssembly(Draw draw, Primitives primitives, Runnable poll) {
        this.draw = draw;
        this.indices = draw.indices();
        this.primitives = primitives;
        this.poll = poll;
        int capacity = (int) Math.min((long) draw.count() * draw.instances() + 3, Primitives.CHUNK);
        this.vertexIndex = new int[capacity];
        this.instanceIndex = new int[capacity];
        this.recent = new int[indices == null && isList(draw.topology()) ? 0 : Integer.highestOneBit(capacity) * 2];
    }

    /** Returns the {@code VertexIndex} of each of the chunk's vertices. */
    int[] vertexIndices() {
        return vertexIndex;
    }

    int[] instanceIndices() {
        return instanceIndex;
    }

    /** Returns the least {@code VertexIndex} of the chunks so far, unsigned, in a draw that has attributes. */
    long lowest() {
        return lowest;
    }

    long highest() {
        return highest;
    }

    private static boolean isList(Topology topology) {
        return topology == Topology.TRIANGLE_LIST || topology == Topology.LINE_LIST || topology == Topology.POINT_LIST;
    }

    /** Calls back with each chunk, for its vertices to be shaded and its primitives to be drawn and cleared. */
    void run(Runnable chunks) {
        sink = chunks;
        for (int n = 0; n < draw.instances() && draw.count() > 0; n++) {
            instance = draw.firstInstance() + n;
            primitiveId = 0;
            if (recent.length == 0) {
                assembleList();
                continue;
            }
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
            int stored = Math.min(draw.count(), indices.available());
            for (int place = from; place < stored; place++) {
                if (indices.restartsAt(place)) {
                    return place;
                }
            }
        }
        return draw.count();
    }

    /** Adds one instance of a list without indices, whose primitives share no vertex. */
    private void assembleList() {
        int corners = primitives.corners();
        for (int done = 0; done < draw.count(); ) {
            makeRoom(corners);
            int count =
                    Math.min(draw.count() - done, Math.min(vertexIndex.length - vertices, STEP) / corners * corners);
            int first = vertices;
            count(vertexIndex, first, count, draw.firstVertex() + done);
            Arrays.fill(instanceIndex, first, first + count, instance);
            primitives.addList(first, count / corners, primitiveId);
            primitiveId += count / corners;
            vertices += count;
            done += count;
        }
    }

    private static void count(int[] into, int at, int count, int from) {
        for (int n = 0; n < count; n++) {
            into[at + n] = from + n;
        }
    }

    /** Adds a run without restarts. Every vertex is shaded, in order, even one that no primitive has as a corner. */
    private void assemble(int start, int length) {
        Topology topology = draw.topology();
        int corners = primitives.corners();
        int count = VertexOrder.primitives(topology, length);
        int seen = 0;
        if (++steps % Primitives.CHUNK == 0) {
            // Runs that are empty, or that repeat their vertices, never fill a chunk.
            poll.run();
        }
        for (int primitive = 0; primitive < count; primitive++) {
            int a = VertexOrder.vertex(topology, primitive, 0);
            int b = corners > 1 ? VertexOrder.vertex(topology, primitive, 1) : a;
            int c = corners > 2 ? VertexOrder.vertex(topology, primitive, 2) : a;
            for (int last = Math.max(a, Math.max(b, c)); seen <= last; seen++) {
                makeRoom(1);
                vertex(start + seen);
            }
            makeRoom(3);
            int record = primitives.lastVertexProvokes() && VertexOrder.rotatesForLast(topology, primitive)
                    ? primitives.add(vertex(start + c), vertex(start + a), vertex(start + b))
                    : primitives.add(vertex(start + a), vertex(start + b), vertex(start + c));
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
        int least = Integer.MAX_VALUE;
        int greatest = Integer.MIN_VALUE;
        int fetched = draw.attributes().isEmpty() ? 0 : vertices;
        for (int n = 0; n < fetched; n++) {
            least = Math.min(least, vertexIndex[n] + Integer.MIN_VALUE);
            greatest = Math.max(greatest, vertexIndex[n] + Integer.MIN_VALUE);
        }
        if (fetched > 0) {
            lowest = Math.min(lowest, (long) least - Integer.MIN_VALUE);
            highest = Math.max(highest, (long) greatest - Integer.MIN_VALUE);
        }
        sink.run();
        vertices = 0;
    }
}
