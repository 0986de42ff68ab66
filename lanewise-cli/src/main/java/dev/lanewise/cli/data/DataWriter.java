package dev.lanewise.cli.data;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lanewise.memory.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Writes a buffer as a file that {@link DataReader} reads back. */
public final class DataWriter {
    private static final int CHUNK_BYTES = 1 << 16;

    private DataWriter() {}

    /** Writes {@code storage}, which started out as {@code source}. */
    public static void write(OutputStream out, FileKind kind, Storage storage, Data source, Slots block)
            throws IOException {
        NumberType type = typeOf(storage, source, block);
        switch (kind) {
            case RAW -> raw(out, storage);
            case NPY -> npy(out, storage, type, source.dimensions(), block);
            case CSV, TEXT -> {
                Slots slots = block.type() == null || block.type() == type ? block : Slots.arrayOf(type);
                table(out, storage, slots, kind == FileKind.CSV ? ',' : ' ');
            }
        }
    }

    /** The shader's type, unless the source packed numbers of another width into its integers. */
    private static NumberType typeOf(Storage storage, Data source, Slots block) {
        NumberType declared = block.type();
        NumberType given = source.type();
        NumberType type = declared == null ? NumberType.U32 : declared;
        if (given != null && (declared == null || (!declared.isFloat() && given.bytes() < declared.bytes()))) {
            type = given;
        }
        return storage.size() % type.bytes() == 0 ? type : NumberType.U8;
    }

    private static void raw(OutputStream out, Storage storage) throws IOException {
        byte[] chunk = new byte[CHUNK_BYTES];
        for (int at = 0; at < storage.size(); at += CHUNK_BYTES) {
            int bytes = Math.min(CHUNK_BYTES, storage.size() - at);
            storage.readBytes(at, chunk, 0, bytes);
            out.write(chunk, 0, bytes);
        }
    }

    /** An array keeps the shape that it came in, and so leaves out the padding that reading it put in. */
    private static void npy(OutputStream out, Storage storage, NumberType type, List<Long> dimensions, Slots block)
            throws IOException {
        long all = storage.size() / type.bytes();
        long given = dimensions.isEmpty() ? all : (long) NpyHeader.product(dimensions);
        boolean spread = given < all && block.type() == type && given == block.within(storage.size());
        NumberType saved = type.inNumPy();
        out.write(
                NpyHeader.write(saved, !dimensions.isEmpty() && (given == all || spread) ? dimensions : List.of(all)));
        if (!spread && saved == type) {
            raw(out, storage);
            return;
        }
        ByteBuffer number = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (long n = 0; n < (spread ? given : all); n++) {
            long bits = storage.get((int) (spread ? block.at(n).offset() : n * type.bytes()), type.bytes());
            number.putLong(0, saved == type ? bits : saved.fromDouble(type.toDouble(bits)));
            out.write(number.array(), 0, saved.bytes());
        }
    }

    /** An array has an element in each row, and any other block a scalar. */
    private static void table(OutputStream out, Storage storage, Slots slots, char delimiter) throws IOException {
        Slots row = slots.row();
        long count = slots.within(storage.size());
        for (long n = 0; n < count; n++) {
            Slots.Slot slot = slots.at(n);
            out.write(slot.type()
                    .format(storage.get((int) slot.offset(), slot.type().bytes()))
                    .getBytes(US_ASCII));
            out.write(row == null || (n + 1) % row.count() == 0 || n + 1 == count ? '\n' : delimiter);
        }
    }
}
