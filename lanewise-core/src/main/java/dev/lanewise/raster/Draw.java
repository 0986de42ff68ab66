package dev.lanewise.raster;

import dev.lanewise.image.Format;
import dev.lanewise.memory.Storage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The vertices of one draw, as for {@code vkCmdDraw} or {@code vkCmdDrawIndexed}. Counts are not negative.
 *
 * @param firstVertex the first vertex; in an indexed draw, the offset that is added to every index
 * @param count of vertices, or of indices from the first
 */
public record Draw(
        Topology topology,
        List<Attribute> attributes,
        @Nullable Indices indices,
        int firstVertex,
        int count,
        int firstInstance,
        int instances) {
    /**
     * A vertex attribute and its buffer. Offsets and the stride count bytes.
     *
     * @param offset of the first element
     * @param end of the bound range, past which elements read zero
     * @param divisor how many instances share an element, where 0 stands for all; only read if {@code perInstance}
     */
    public record Attribute(
            int location,
            Storage storage,
            Format format,
            int offset,
            int end,
            int stride,
            boolean perInstance,
            int divisor) {
        /** Returns an attribute with an element for each vertex, up to the end of its storage. */
        public static Attribute of(int location, Storage storage, Format format, int offset, int stride) {
            return new Attribute(location, storage, format, offset, storage.size(), stride, false, 1);
        }

        /** Returns how many elements lie wholly within the bound range. */
        public long elements() {
            long spare = (long) end - offset - format.bytes();
            return spare < 0 ? 0 : stride == 0 ? 1L << 32 : spare / stride + 1;
        }
    }

    /**
     * An index buffer. Offsets count bytes.
     *
     * @param offset of the draw's first index
     * @param end of the bound range, past which indices are zero
     * @param bytes of one index: 1, 2 or 4
     * @param primitiveRestart whether an index with all bits set starts a new strip, fan or list
     */
    public record Indices(Storage storage, int offset, int end, int bytes, boolean primitiveRestart) {
        /** Returns how many indices lie within the bound range. */
        public int available() {
            return Math.max(end - offset, 0) >> (bytes >> 1);
        }

        int get(int place) {
            return place < available() ? (int) storage.get(offset + place * bytes, bytes) : 0;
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
