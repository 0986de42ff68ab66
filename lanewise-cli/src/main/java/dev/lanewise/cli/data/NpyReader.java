package dev.lanewise.cli.data;

import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a NumPy array in C order. Its bits are kept where that is what the shader must mean. They are converted where
 * they cannot be: NumPy makes 64-bit numbers unless told otherwise, and knows nothing of a block's padding.
 */
final class NpyReader {
    private final byte[] file;
    private final NpyHeader header;
    private final Location where;
    private final NpyHeader.Field first;
    private final long count;

    private NpyReader(byte[] file, Location where) {
        this.file = file;
        this.where = where;
        this.header = NpyHeader.read(file, where);
        this.first = header.fields().getFirst();
        this.count = (long) header.items() * header.fields().size();
    }

    /** {@code named} is the type that the user asked for, of which {@code slots} is then an array. */
    static Data read(byte[] file, String name, Slots slots, @Nullable NumberType named) {
        return new NpyReader(file, Location.of(name)).read(slots, named);
    }

    private Data read(Slots slots, @Nullable NumberType named) {
        boolean plain = header.itemBytes() == first.type().bytes();
        NumberType given = first.type();
        NumberType wanted = slots.type();
        List<Long> dimensions = plain ? header.dimensions() : List.of();
        if (named != null) {
            return new Data(converted(slots), named, dimensions, List.of());
        }
        if (slots == Slots.UNDECLARED) {
            return new Data(raw(), plain ? given : null, dimensions, List.of());
        }
        boolean convert = plain && wanted != null && !keepsBits(wanted);
        boolean byRow = hasRowsOf(slots, plain);
        if (wanted != null && convert) {
            Storage storage = converted(byRow ? slots : Slots.arrayOf(wanted));
            String from = first.truth() ? "bool" : given.toString();
            return new Data(
                    storage, wanted, dimensions, note(from + " values were converted to the shader's " + wanted));
        } else if (byRow && (plain ? needsSpreading(slots) : matches(slots))) {
            return new Data(converted(slots), wanted, dimensions, List.of());
        }
        boolean odd = plain && (wanted == null ? given.bytes() == 8 : given.isFloat() && !wanted.isFloat());
        List<Finding> notes = odd ? note("the bits of these " + given + " values were bound as they are") : List.of();
        return new Data(raw(), plain ? given : null, dimensions, notes);
    }

    /** Words are where shaders pack narrower numbers and floats' bits. */
    private boolean keepsBits(NumberType wanted) {
        NumberType given = first.type();
        boolean packed = wanted.bytes() == 4 ? given.bytes() <= 4 : given.bytes() == wanted.bytes();
        return !first.truth() && (given == wanted || wanted.isSpeltBy(given) || (!wanted.isFloat() && packed));
    }

    /** Returns whether each row of the array has as many numbers as an element of the shader's array. */
    private boolean hasRowsOf(Slots slots, boolean plain) {
        Slots row = slots.row();
        long rows = header.dimensions().isEmpty() ? 0 : header.dimensions().getFirst();
        boolean shaped = !plain || header.dimensions().size() > 1;
        return row != null && shaped && rows > 0 && count / rows == row.count() && count <= slots.count();
    }

    /** Rows of a struct of several types, or rows that the block pads, cannot be meant bit for bit. */
    private boolean needsSpreading(Slots slots) {
        NumberType wanted = slots.type();
        return wanted == null
                ? first.type().isFloat() || first.type().bytes() == 8
                : (wanted == first.type() || wanted.isSpeltBy(first.type()))
                        && slots.bytesOf(count) != count * wanted.bytes();
    }

    /** A record goes field by field into the element that it mirrors, so neither needs the other's padding. */
    private boolean matches(Slots slots) {
        for (int n = 0; n < header.fields().size(); n++) {
            NumberType given = header.fields().get(n).type();
            NumberType wanted = slots.at(n).type();
            if (given != wanted && given.bytes() == wanted.bytes()) {
                return false;
            }
        }
        return true;
    }

    private List<Finding> note(String message) {
        Finding note = Finding.of(Kind.INPUT, Severity.NOTE, where, message);
        return List.of(note.withHelp("to choose the type yourself, write it before the file, as in f32:data.npy"));
    }

    private Storage converted(Slots slots) {
        Storage storage = Data.allocate(slots, count, where);
        long index = 0;
        for (int item = 0; item < header.items(); item++) {
            int from = position(item);
            for (NpyHeader.Field field : header.fields()) {
                Slots.Slot slot = slots.at(index++);
                long bits = bits(from, field);
                try {
                    long value =
                            slot.type() == field.type() ? bits : slot.type().convert(field.type(), bits);
                    storage.set((int) slot.offset(), slot.type().bytes(), value);
                } catch (NumberFormatException e) {
                    throw LanewiseException.input(where, "element " + item + ": " + e.getMessage());
                }
            }
        }
        return storage;
    }

    private Storage raw() {
        int items = header.items();
        Storage storage = new Storage(items * header.itemBytes());
        if (!header.fortranOrder() && header.fields().size() == 1 && !first.bigEndian()) {
            storage.copyFrom(MemorySegment.ofArray(file).asSlice(header.start()));
            return storage;
        }
        for (int item = 0; item < items; item++) {
            int from = position(item);
            for (NpyHeader.Field field : header.fields()) {
                storage.set(
                        item * header.itemBytes() + field.offset(), field.type().bytes(), bits(from, field));
            }
        }
        return storage;
    }

    /** Returns where in the file the item lies that has this index in C order. */
    private int position(int item) {
        long index = item;
        if (header.fortranOrder()) {
            long rest = item;
            index = 0;
            for (long length : header.dimensions().reversed()) {
                index = index * length + rest % length;
                rest /= length;
            }
        }
        return header.start() + (int) index * header.itemBytes();
    }

    private long bits(int item, NpyHeader.Field field) {
        int bytes = field.type().bytes();
        long bits = 0;
        for (int n = 0; n < bytes; n++) {
            bits = (bits << 8) | (file[item + field.offset() + (field.bigEndian() ? n : bytes - 1 - n)] & 0xFF);
        }
        return bits;
    }
}
