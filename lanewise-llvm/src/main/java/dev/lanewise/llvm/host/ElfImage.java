package dev.lanewise.llvm.host;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lanewise.backend.CannotCompileException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * Links one relocatable ELF object of code and constants, for x86-64 or AArch64, into bytes that run at the start of any
 * page. Functions from outside are reached through stubs at the end.
 */
public final class ElfImage {
    private static final int AARCH64 = 183;
    private static final int SYMBOLS = 2;
    private static final int RELOCATIONS = 4;
    private static final int PROGRAM_BITS = 1;
    private static final int ALLOCATED = 2;
    private static final int ENTRY_BYTES = 24;
    private static final int STUB_BYTES = 16;

    private final ByteBuffer file;
    private final boolean arm;

    /** Where each section lies in the image, or -1. */
    private final int[] places;

    private final Map<String, Integer> defined = new HashMap<>();
    private int[] symbols = {};
    private ByteBuffer image = ByteBuffer.allocate(0);

    private ElfImage(byte[] object) {
        this.file = ByteBuffer.wrap(object).order(ByteOrder.LITTLE_ENDIAN);
        this.arm = file.getShort(18) == AARCH64;
        this.places = new int[Short.toUnsignedInt(file.getShort(60))];
    }

    /** {@code outside} gives the address of a function that the object does not define, or 0. */
    public static ElfImage link(byte[] object, ToLongFunction<String> outside) throws CannotCompileException {
        ElfImage linked = new ElfImage(object);
        linked.link(outside);
        return linked;
    }

    public byte[] bytes() {
        return image.array();
    }

    /** Returns where in the bytes each symbol lies that the object defines. */
    public Map<String, Integer> symbols() {
        return defined;
    }

    /** Returns the low half of a field of a section's header. */
    private int field(int section, int offset) {
        return file.getInt((int) file.getLong(40) + 64 * section + offset);
    }

    private int type(int section) {
        return field(section, 4);
    }

    private int start(int section) {
        return field(section, 24);
    }

    private int size(int section) {
        return field(section, 32);
    }

    private void link(ToLongFunction<String> outside) throws CannotCompileException {
        int end = 0;
        int table = 0;
        for (int section = 0; section < places.length; section++) {
            boolean loaded = type(section) == PROGRAM_BITS && (field(section, 8) & ALLOCATED) != 0;
            places[section] = loaded ? (end + 63) & -64 : -1;
            end = loaded ? places[section] + size(section) : end;
            table = type(section) == SYMBOLS ? section : table;
        }
        symbols = new int[size(table) / ENTRY_BYTES];
        end = (end + 63) & -64;
        image = ByteBuffer.allocate(end + STUB_BYTES * symbols.length).order(ByteOrder.LITTLE_ENDIAN);
        for (int section = 0; section < places.length; section++) {
            if (places[section] >= 0) {
                image.put(places[section], file, start(section), size(section));
            }
        }
        resolve(table, end, outside);
        for (int section = 0; section < places.length; section++) {
            int target = type(section) == RELOCATIONS ? places[field(section, 44)] : -1;
            for (int at = start(section); target >= 0 && at < start(section) + size(section); at += ENTRY_BYTES) {
                int value = symbols[file.getInt(at + 12)] + file.getInt(at + 16);
                relocate(file.getInt(at + 8), target + file.getInt(at), value);
            }
        }
    }

    private void resolve(int table, int stubs, ToLongFunction<String> outside) throws CannotCompileException {
        for (int symbol = 1; symbol < symbols.length; symbol++) {
            int entry = start(table) + ENTRY_BYTES * symbol;
            int from = start(field(table, 40)) + file.getInt(entry);
            int to = from;
            while (file.get(to) != 0) {
                to++;
            }
            String name = new String(file.array(), from, to - from, US_ASCII);
            int section = Short.toUnsignedInt(file.getShort(entry + 6));
            if (section == 0) {
                symbols[symbol] = stubs + STUB_BYTES * symbol;
                stub(symbols[symbol], name, outside.applyAsLong(name));
            } else if (section < places.length) {
                symbols[symbol] = places[section] + file.getInt(entry + 8);
                defined.put(name, symbols[symbol]);
            }
        }
    }

    /** Writes a jump through the address that follows it. */
    private void stub(int at, String name, long address) throws CannotCompileException {
        if (address == 0) {
            throw new CannotCompileException("this CPU needs " + name + ", which the C library lacks", false);
        }
        // ldr x16, 8; br x16. Or jmp [rip + 2].
        image.putLong(at, arm ? 0xD61F_0200_5800_0050L : 0x0002_25FFL);
        image.putLong(at + 8, address);
    }

    private void relocate(int type, int at, int value) throws CannotCompileException {
        switch (type) {
            // R_X86_64_PC32, R_X86_64_PLT32 and R_AARCH64_PREL32.
            case 2, 4, 261 -> image.putInt(at, value - at);
            // R_AARCH64_ADR_PREL_PG_HI21.
            case 275 -> {
                int pages = (value >> 12) - (at >> 12);
                insert(at, pages, 2, 29);
                insert(at, pages >> 2, 19, 5);
            }
            // R_AARCH64_ADD_ABS_LO12_NC, and the same for loads of 1, 2, 4, 8 and 16 bytes.
            case 277, 278 -> insert(at, value & 0xFFF, 12, 10);
            case 284, 285, 286 -> insert(at, (value & 0xFFF) >> (type - 283), 12, 10);
            case 299 -> insert(at, (value & 0xFFF) >> 4, 12, 10);
            // R_AARCH64_JUMP26 and R_AARCH64_CALL26.
            case 282, 283 -> insert(at, (value - at) >> 2, 26, 0);
            default -> throw new CannotCompileException("its object has a relocation of type " + type, false);
        }
    }

    private void insert(int at, int value, int bits, int shift) {
        int mask = ((1 << bits) - 1) << shift;
        image.putInt(at, (image.getInt(at) & ~mask) | ((value << shift) & mask));
    }
}
