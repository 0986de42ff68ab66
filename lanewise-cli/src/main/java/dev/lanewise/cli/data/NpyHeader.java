package dev.lanewise.cli.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The head of a NumPy array file, versions 1 to 3.
 *
 * @param fields the scalars of one item: one for a plain type, two for a complex one, any number for a record
 * @param start where the items begin in the file
 */
record NpyHeader(List<Field> fields, int itemBytes, List<Long> dimensions, boolean fortranOrder, int start) {
    private static final byte[] MAGIC = "\u0093NUMPY".getBytes(ISO_8859_1);
    private static final int MAX_HEADER_BYTES = 1 << 20;
    private static final int MAX_ITEM_BYTES = 1 << 20;
    private static final int MAX_DIMENSIONS = 64;

    /** One scalar of an item. A truth value is read as a {@code U8}. */
    record Field(int offset, NumberType type, boolean bigEndian, boolean truth) {}

    static boolean isNpy(byte[] file) {
        return file.length >= MAGIC.length && Arrays.equals(file, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    /** Returns the head of a version 1 file of little-endian numbers in C order. */
    static byte[] write(NumberType type, List<Long> dimensions) {
        StringJoiner shape = new StringJoiner(", ", "(", dimensions.size() == 1 ? ",)" : ")");
        for (long length : dimensions) {
            shape.add(Long.toString(length));
        }
        String descr = (type.bytes() == 1 ? "|" : "<") + type.kind() + type.bytes();
        String text = "{'descr': '" + descr + "', 'fortran_order': False, 'shape': " + shape + ", }";
        String padded = text + " ".repeat(Math.floorMod(-(MAGIC.length + 5 + text.length()), 64)) + "\n";
        ByteBuffer head =
                ByteBuffer.allocate(MAGIC.length + 4 + padded.length()).order(ByteOrder.LITTLE_ENDIAN);
        head.put(MAGIC).putShort((short) 1).putShort((short) padded.length());
        return head.put(padded.getBytes(ISO_8859_1)).array();
    }

    /** Reads the head, and checks that the file holds all the items that it promises. */
    static NpyHeader read(byte[] file, Location where) {
        if (!isNpy(file)) {
            boolean zip = file.length > 1 && file[0] == 'P' && file[1] == 'K';
            throw LanewiseException.input(
                    where,
                    zip
                            ? "this is a .npz archive; save the one array with numpy.save"
                            : "this is not a .npy file; if it holds raw bytes, name it .bin");
        }
        NpyHeader header;
        try {
            header = parse(file);
        } catch (IllegalArgumentException e) {
            throw LanewiseException.input(where, "cannot use the .npy header: " + e.getMessage());
        }
        double promised = product(header.dimensions) * header.itemBytes;
        if (promised > file.length - header.start) {
            throw LanewiseException.input(
                    where,
                    "the file is cut short: its shape " + header.dimensions + " needs " + (long) promised
                            + " bytes of data, and it has " + (file.length - header.start));
        }
        return header;
    }

    int items() {
        return (int) product(dimensions);
    }

    private static NpyHeader parse(byte[] file) {
        require(file.length >= 12, "it is cut short");
        int version = file[MAGIC.length];
        require(version >= 1 && version <= 3, "its version is " + version + ", not 1, 2 or 3");
        ByteBuffer numbers = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        int from = version == 1 ? 10 : 12;
        int length = version == 1 ? numbers.getChar(8) : numbers.getInt(8);
        require(length >= 0 && length <= file.length - from, "it is cut short");
        require(length <= MAX_HEADER_BYTES, "it is over the limit of 1 MiB");
        if (PythonLiteral.parse(new String(file, from, length, ISO_8859_1)) instanceof Map<?, ?> members
                && members.get("fortran_order") instanceof Boolean fortranOrder) {
            List<Field> fields = new ArrayList<>();
            int itemBytes = addFields(withMinifloats(members.get("descr")), 0, fields);
            require(!fields.isEmpty(), "its items hold no numbers");
            return new NpyHeader(fields, itemBytes, lengths(members.get("shape")), fortranOrder, from + length);
        }
        throw new IllegalArgumentException("it does not give fortran_order");
    }

    /** The ml_dtypes package saves its floats under these names, which tell their size but not their encoding. */
    private static @Nullable Object withMinifloats(@Nullable Object descr) {
        return descr instanceof String code
                ? switch (code) {
                    case "<V2", "|V2" -> "<u2";
                    case "<V1", "|V1", "<f1" -> "|u1";
                    default -> code;
                }
                : descr;
    }

    /** Adds the scalars of a type that starts at an offset, and returns where it ends. */
    private static int addFields(@Nullable Object descr, int offset, List<Field> fields) {
        if (descr instanceof String code) {
            return addScalars(code, offset, fields);
        } else if (!(descr instanceof List<?> members) || members.isEmpty()) {
            throw new IllegalArgumentException("it does not give a type");
        } else {
            int end = offset;
            for (Object member : members) {
                if (!(member instanceof List<?> parts) || parts.size() < 2) {
                    throw new IllegalArgumentException("a field of its record has no type");
                }
                double repeats = parts.size() > 2 ? product(lengths(parts.get(2))) : 1;
                require(repeats >= 1, "a field of its record is empty");
                for (int n = 0; n < repeats; n++) {
                    end = addFields(parts.get(1), end, fields);
                }
            }
            return end;
        }
    }

    private static int addScalars(String code, int offset, List<Field> fields) {
        String plain = !code.isEmpty() && "<>|=".indexOf(code.charAt(0)) >= 0 ? code.substring(1) : code;
        String digits = plain.isEmpty() ? "" : plain.substring(1);
        int bytes = Cells.isDigits(digits) && digits.length() < 8 ? Integer.parseInt(digits) : 0;
        require(offset + bytes <= MAX_ITEM_BYTES, "one item is over the limit of 1 MiB");
        if (plain.startsWith("V") && bytes > 0) {
            return offset + bytes;
        }
        boolean truth = plain.equals("b1");
        int parts = plain.startsWith("c") ? 2 : 1;
        String kind = truth ? "u" : parts == 2 ? "f" : plain.substring(0, Math.min(1, plain.length()));
        NumberType type = "iuf".contains(kind) ? NumberType.named(kind + 8 * bytes / parts) : null;
        if (type == null) {
            throw new IllegalArgumentException("its type " + NumberType.quote(code) + " is no number of 8 to 64 bits");
        }
        for (int part = 0; part < parts; part++) {
            fields.add(new Field(offset + part * type.bytes(), type, code.startsWith(">"), truth));
        }
        return offset + bytes;
    }

    private static List<Long> lengths(@Nullable Object shape) {
        if (!(shape instanceof List<?> axes) || axes.size() > MAX_DIMENSIONS) {
            throw new IllegalArgumentException("it does not give a shape of up to 64 dimensions");
        }
        List<Long> lengths = new ArrayList<>();
        for (Object axis : axes) {
            if (!(axis instanceof Long length)) {
                throw new IllegalArgumentException("its shape is not made of numbers");
            }
            lengths.add(length);
        }
        return lengths;
    }

    /** In floating point, where a damaged shape cannot overflow to something small. */
    static double product(List<Long> lengths) {
        double product = 1;
        for (long length : lengths) {
            product = length == 0 ? 0 : product * length;
        }
        return product;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
