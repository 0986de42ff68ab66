package dev.lanewise.cli.data;

import dev.lanewise.compiler.TextFiles;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.File;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Reads the DATA of {@code --buffer} and {@code --push}. */
public final class DataReader {
    /** The size of the largest table of text. */
    public static final int MAX_TABLE_BYTES = 128 << 20;

    private DataReader() {}

    /**
     * Reads a file, a list of numbers or a generator.
     *
     * @param block what the shader declares, which types the numbers that have no type of their own
     * @param seed for {@code random}
     * @param option where a mistake in the text itself is reported
     */
    public static Data read(String text, Slots block, long seed, Location option) {
        int colon = text.indexOf(':');
        String head = text.substring(0, Math.max(0, colon)).toLowerCase(Locale.ROOT);
        if (head.equals("zeros") || head.equals("range") || head.equals("random")) {
            return generate(head, text.substring(colon + 1), seed, option);
        }
        NumberType type = NumberType.named(head);
        String rest = type == null ? text : text.substring(colon + 1);
        FileKind kind = FileKind.of(rest);
        if (kind != null) {
            return file(rest, kind, type == null ? block : Slots.arrayOf(type), type);
        } else if (type != null) {
            return typedList(text, type, option);
        } else if (colon < 0 && !new File(text).exists() && Cells.isNumber(text.split(",", -1)[0].strip())) {
            return list(text, block, option);
        }
        throw LanewiseException.input(
                option,
                NumberType.quote(text) + " is not data: give a .bin, .npy, .csv or .txt file, a list such as u32:1,2,3,"
                        + " or zeros:, range: or random: with TYPE:COUNT; the types are " + NumberType.NAMES);
    }

    private static Data file(String name, FileKind kind, Slots slots, @Nullable NumberType type) {
        boolean table = kind == FileKind.CSV || kind == FileKind.TEXT;
        byte[] bytes = TextFiles.readBytes(Path.of(name), table ? MAX_TABLE_BYTES : Storage.MAX_BYTES);
        if (kind == FileKind.NPY || NpyHeader.isNpy(bytes)) {
            return NpyReader.read(bytes, name, slots, type);
        } else if (table) {
            return Data.of(TableReader.read(TextFiles.decode(bytes, name), name, slots), type);
        }
        return Data.of(Storage.of(bytes), type);
    }

    private static Data generate(String generator, String arguments, long seed, Location option) {
        String[] parts = arguments.split(":", -1);
        NumberType type = NumberType.named(parts[0]);
        if (parts.length != 2 || type == null) {
            throw LanewiseException.input(
                    option, "write " + generator + ":TYPE:COUNT; the types are " + NumberType.NAMES);
        }
        double count = Cells.isDigits(parts[1]) ? Double.parseDouble(parts[1]) : -1;
        if (count < 0) {
            throw LanewiseException.input(option, NumberType.quote(parts[1]) + " is not a count");
        }
        Storage storage = Data.allocate(count * type.bytes(), option);
        if (!generator.equals("zeros")) {
            SplittableRandom random = generator.equals("random") ? new SplittableRandom(seed) : null;
            for (int n = 0; n < count; n++) {
                storage.set(n * type.bytes(), type.bytes(), random == null ? type.fromCount(n) : draw(type, random));
            }
        }
        return Data.of(storage, type);
    }

    /** Floats are multiples of their last place in [0, 1), so that none rounds up to 1. */
    private static long draw(NumberType type, SplittableRandom random) {
        int places = type.precision();
        long bits = random.nextLong();
        return type.isFloat() ? type.fromDouble(Math.scalb((double) (bits >>> (64 - places)), -places)) : bits;
    }

    /** Packs numbers, each at a multiple of its size. A later {@code TYPE:} changes the type from there on. */
    private static Data typedList(String text, NumberType first, Location option) {
        String[] items = text.split(",", -1);
        Slots.Slot[] slots = new Slots.Slot[items.length];
        NumberType type = first;
        long end = 0;
        boolean mixed = false;
        for (int n = 0; n < items.length; n++) {
            int colon = items[n].indexOf(':');
            NumberType named = colon < 0
                    ? null
                    : NumberType.named(items[n].substring(0, colon).strip());
            if (named != null) {
                mixed |= named != first;
                type = named;
                items[n] = items[n].substring(colon + 1);
            }
            slots[n] = new Slots.Slot(Math.ceilDiv(end, type.bytes()) * type.bytes(), type);
            end = slots[n].end();
        }
        Storage storage = new Storage((int) end);
        for (int n = 0; n < items.length; n++) {
            put(storage, slots[n], items[n].strip(), option);
        }
        return Data.of(storage, mixed ? null : first);
    }

    private static Data list(String text, Slots block, Location option) {
        String[] items = text.split(",", -1);
        Storage storage = Data.allocate(block, items.length, option);
        for (int n = 0; n < items.length; n++) {
            put(storage, block.at(n), items[n].strip(), option);
        }
        return Data.of(storage, null);
    }

    static void put(Storage storage, Slots.Slot slot, String number, Location where) {
        try {
            storage.set((int) slot.offset(), slot.type().bytes(), slot.type().parse(number));
        } catch (NumberFormatException e) {
            throw LanewiseException.input(where, String.valueOf(e.getMessage()));
        }
    }
}
