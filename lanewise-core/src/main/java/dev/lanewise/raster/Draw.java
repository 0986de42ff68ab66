package dev.lanewise.raster;

import dev.lanewise.image.Format;
import dev.lanewise.memory.Storage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The vertices of one draw, as for {@code vkCmdDraw} or {@code vkCmdDrawIndexed}. Counts are not negative.
 *
 * @param firstVertex the first vertex; in an indexed draw, the offset that is added to every index
 * @param count of vertices, or of indices from the start of their buffer
 */
public record Draw(
        Topology topology,
        List<Attribute> attributes,
        @Nullable Indices indices,
        int firstVertex,
        int count,
        int firstInstance,
        int instances) {
    /** A vertex attribute and its buffer, past whose end it reads zero. Offset and stride count bytes. */
    public record Attribute(
            int location, Storage storage, Format format, int offset, int stride, boolean perInstance) {}

    /**
     * An index buffer, past whose end indices are zero.
     *
     * @param bytes of one index: 1, 2 or 4
     * @param primitiveRestart whether an index with all bits set starts a new strip, fan or list
     */
    public record Indices(Storage storage, int bytes, boolean primitiveRestart) {
        int get(int place) {
            return place < storage.size() / bytes ? (int) storage.get(place * bytes, bytes) : 0;
        }

        boolean restartsAt(int place) {
            return primitiveRestart && get(place) == -1 >>> (32 - 8 * bytes);
        }
    }

    /** Returns one instance of {@code count} vertices. */
    public static Draw of(Topology topology, int count, List<Attribute> attributes) {
        return new Draw(topology, attributes, null, 0, count, 0, 1);
    }
}
