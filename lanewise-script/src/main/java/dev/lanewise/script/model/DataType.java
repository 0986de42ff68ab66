package dev.lanewise.script.model;

import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.memory.Storage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The layout of one element of a buffer.
 *
 * @param size the distance from one element to the next, padding included
 * @param fields the scalars in the order in which a script lists them
 * @param format what the element is as a texel or vertex attribute, or null for a matrix or structure
 */
public record DataType(
        String name, int size, List<Field> fields, @Nullable Format format) {
    /**
     * One scalar.
     *
     * @param offset in bytes from the start of the element
     * @param component its place in its vector or column, which selects a tolerance
     */
    public record Field(Scalar scalar, int offset, int component) {}

    public DataType {
        fields = List.copyOf(fields);
    }

    /** Returns the type of tightly packed texels. A packed format is one integer. */
    public static DataType of(Format format) {
        List<Field> fields = new ArrayList<>();
        if (format.packed() || format.components().getFirst().bits() == 24) {
            fields.add(new Field(Scalar.holding(NumericFormat.UINT, 8 * format.bytes()), 0, 0));
        } else {
            for (Component component : format.components()) {
                Scalar scalar = Scalar.holding(component.numeric(), component.bits());
                fields.add(new Field(scalar, component.offset() / 8, fields.size()));
            }
        }
        return new DataType(format.name(), format.bytes(), fields, format);
    }

    /** Returns the field of the value with this index, counting through consecutive elements. */
    public Field field(long index) {
        return fields.get((int) (index % fields.size()));
    }

    /** Returns the byte offset of the value with this index. */
    public long offset(long index) {
        return index / fields.size() * size + field(index).offset;
    }

    /** Returns the bits of the value with this index, the first element lying at byte {@code base}. */
    public long get(Storage storage, int base, long index) {
        return storage.get((int) (base + offset(index)), field(index).scalar.bytes());
    }

    /** Stores the bits of the value with this index, the first element lying at byte {@code base}. */
    public void set(Storage storage, int base, long index, long bits) {
        storage.set((int) (base + offset(index)), field(index).scalar.bytes(), bits);
    }

    /** Returns how many elements it takes to hold this many values. */
    public long elements(long values) {
        return Math.ceilDiv(values, fields.size());
    }
}
