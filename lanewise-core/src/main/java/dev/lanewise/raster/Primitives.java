package dev.lanewise.raster;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Points, lines or triangles in drawing order, with the outputs of the stage that made them. Each vertex and each
 * primitive is a record of words. Those of vertices have an array for each word, so that loops over them vectorise.
 * Reused by {@link #clear}.
 */
public final class Primitives {
    /** A good number of vertices and of primitives to collect before drawing them. */
    public static final int CHUNK = 1 << 16;

    /** Where a vertex has its point size. The position comes before it. */
    static final int POINT_SIZE = 4;

    /** Where a vertex has its clip distances, which its cull distances follow. */
    static final int DISTANCES = 5;

    /**
     * The shape of the records.
     *
     * @param vertexWords all of a vertex's words, the position first
     * @param layer where {@code Layer} is, or null if the stage has no such output; {@code viewportIndex} likewise
     */
    public record Layout(
            int vertexWords,
            int primitiveWords,
            int clipDistances,
            int cullDistances,
            @Nullable Word layer,
            @Nullable Word viewportIndex) {
        /** The most clip distances, and the most cull distances. */
        public static final int MAX_DISTANCES = 8;
    }

    /** A place in each primitive's record, or in each vertex's. */
    public record Word(int index, boolean perPrimitive) {}

    private final int corners;
    private final int provoking;
    private final Layout layout;
    private final float[][] vertices;
    private int[] indices = new int[0];
    private int[] outputs = new int[0];
    private int vertexCount;
    private int count;
    private long drawnBefore;

    /** Creates an empty list of points, lines or triangles, for 1, 2 or 3 {@code corners}. */
    Primitives(int corners, Layout layout, boolean lastVertexProvokes) {
        this.provoking = lastVertexProvokes ? corners - 1 : 0;
        this.corners = corners;
        this.layout = layout;
        this.vertices = new float[layout.vertexWords()][0];
    }

    /** Makes room for more vertices in {@link #vertices}, and returns the number of the first. */
    public int addVertices(int more) {
        int first = vertexCount;
        vertexCount += more;
        for (int word = 0; word < vertices.length && vertices[word].length < vertexCount; word++) {
            vertices[word] = Arrays.copyOf(vertices[word], Math.max(vertexCount, 2 * first));
        }
        return first;
    }

    /**
     * Adds a primitive and returns where its record starts in {@link #outputs}. A point or line ignores the vertices
     * that it does not have.
     */
    public int add(int a, int b, int c) {
        int at = 3 * count++;
        if (at + 3 > indices.length) {
            indices = room(indices, at + 3);
            outputs = room(outputs, indices.length / 3 * layout.primitiveWords());
        }
        indices[at] = a;
        indices[at + 1] = corners > 1 ? b : a;
        indices[at + 2] = corners > 2 ? c : a;
        return (count - 1) * layout.primitiveWords();
    }

    /** Adds primitives whose vertices follow each other from {@code first} on, and whose ids count from {@code id}. */
    void addList(int first, int more, int id) {
        indices = room(indices, 3 * (count + more));
        outputs = room(outputs, indices.length / 3 * layout.primitiveWords());
        int second = corners > 1 ? 1 : 0;
        int third = corners > 2 ? 2 : 0;
        for (int n = 0; n < more; n++) {
            int at = 3 * (count + n);
            indices[at] = first + n * corners;
            indices[at + 1] = first + n * corners + second;
            indices[at + 2] = first + n * corners + third;
            outputs[(count + n) * layout.primitiveWords() + Linkage.PRIMITIVE_ID] = id + n;
        }
        count += more;
    }

    public void clear() {
        drawnBefore += count;
        vertexCount = 0;
        count = 0;
    }

    public int corners() {
        return corners;
    }

    public Layout layout() {
        return layout;
    }

    public int count() {
        return count;
    }

    public int vertexCount() {
        return vertexCount;
    }

    /** Returns one word of every vertex; an integer is held as the float with its bits. Adding vertices may replace the array. */
    public float[] vertices(int word) {
        return vertices[word];
    }

    /** Returns the primitives' records. Adding a primitive may replace the array. */
    public int[] outputs() {
        return outputs;
    }

    /** Returns how many primitives the list held before it was last cleared, in all. */
    long drawnBefore() {
        return drawnBefore;
    }

    /** Returns the number of one of a primitive's vertices. */
    int vertex(int primitive, int corner) {
        return indices[3 * primitive + corner];
    }

    /** Returns a word that is the same all over a primitive: its own, or its provoking vertex's. */
    int flat(int primitive, @Nullable Word word) {
        if (word == null) {
            return 0;
        }
        return word.perPrimitive
                ? outputs[primitive * layout.primitiveWords() + word.index]
                : Float.floatToRawIntBits(value(vertex(primitive, provoking), word.index));
    }

    public boolean lastVertexProvokes() {
        return provoking > 0;
    }

    /** Returns one word of a vertex as a float. */
    float value(int vertex, int word) {
        return vertices[word][vertex];
    }

    private static int[] room(int[] array, int length) {
        return length <= array.length ? array : Arrays.copyOf(array, Math.max(length, 2 * array.length));
    }
}
