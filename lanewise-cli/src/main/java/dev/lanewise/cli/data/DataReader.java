package dev.lanewise.cli.data;

import dev.lanewise.compiler.TextFiles;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the DATA of {@code --buffer} and {@code --push}. */
public final class DataReader {
    /** The size of the largest table of text. */
    public static final int MAX_TABLE_BYTES = 128 << 20;

    private DataReader() {}

    /**
     * Reads a file, a list of numbers or a generator, and then any members that are given by name.
     *
     * @param block what the shader declares, which types the numbers that have no type of their own
     * @param seed for {@code random}
     * @param option where a mistake in the text itself is reported
     */
    public static Data read(String text, Slots block, long seed, Location option) {
        int names = NamedValue.start(text);
        if (names < 0) {
            return unnamed(text, block, seed, option);
        }
        Member whole = Member.of(block);
        Member array = whole.runtimeArray();
        Data data = names == 0
                ? Data.of(Data.allocate((double) (array == null ? whole.end() : array.offset()), option), null)
                : unnamed(text.substring(0, names), block, seed, option);
        for (NamedValue value : NamedValue.parse(text)) {
            Member member = whole.find(value.name());
            if (member == null) {
                String known = String.join(
                        ", ", whole.members().stream().map(Member::path).toList());
                throw LanewiseException.input(
                        option,
                        "the block has no member `" + value.name() + "`; it has " + (known.isEmpty() ? "none" : known));
            }
            data = value.writeTo(data, member, option);
        }
        return data;
    }

    private static Data unnamed(String text, Slots block, long seed, Location option) {
        int colon = text.indexOf(':');
        String head = text.substring(0, Math.max(0, colon)).toLowerCase(Locale.ROOT);
        if (Generators.isGenerator(text)) {
            return Generators.read(text, block, seed, option);
        }
        NumberType type = NumberType.named(head);
        String rest = type == null ? text : text.substring(colon + 1);
        FileKind kind = FileKind.of(rest);
        if (kind != null) {
            return file(rest, kind, type == null ? block : Slots.arrayOf(type), type);
        } else if (type != null) {
            return typedList(text, type, option);
        } else if (text.contains("address:")
                || (colon < 0 && !new File(text).exists() && Cells.isNumber(text.split(",", -1)[0].strip()))) {
            return list(text, block, option);
        }
        throw LanewiseException.input(
                option,
                NumberType.quote(text) + " is not data: give a .bin, .npy, .csv or .txt file, a list such as u32:1,2,3,"
                        + " or varied:, zeros:, range: or random: with [TYPE:]COUNT; the types are "
                        + NumberType.NAMES);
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
        List<String> items = Stream.of(text.split(",", -1)).map(String::strip).toList();
        return fill(Data.of(Data.allocate(block, items.size(), option), null), Member.of(block), items, option);
    }

    /** Writes numbers into a member's scalars, in order. An address takes one of 64 bits, or two of 32. */
    static Data fill(Data start, Member member, List<String> items, Location where) {
        Data data = start;
        long index = 0;
        for (String item : items) {
            Slots slots = member.slots();
            boolean address = AddressSlot.isSpeltBy(item);
            boolean halves = address && index < slots.count() && slots.at(index).type() == NumberType.U32;
            if (index + (halves ? 2 : 1) > slots.count()) {
                throw LanewiseException.input(where, "there is no room for " + NumberType.quote(item));
            }
            Slots.Slot inner = slots.at(index);
            Slots.Slot slot = new Slots.Slot(member.offset() + inner.offset(), inner.type());
            data = data.grownTo(
                    slot.offset() + (address ? Long.BYTES : slot.type().bytes()), where);
            if (!address) {
                put(data.storage(), slot, item, where);
            } else if (halves
                    || (slot.type().bytes() == Long.BYTES && !slot.type().isFloat())) {
                data = data.with(AddressSlot.parse(item, slot.offset(), where));
            } else {
                throw LanewiseException.input(where, "an address does not fit in a " + slot.type());
            }
            index += halves ? 2 : 1;
        }
        return data;
    }

    static void put(Storage storage, Slots.Slot slot, String number, Location where) {
        try {
            storage.set((int) slot.offset(), slot.type().bytes(), slot.type().parse(number));
        } catch (NumberFormatException e) {
            throw LanewiseException.input(where, String.valueOf(e.getMessage()));
        }
    }
}
