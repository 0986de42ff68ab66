package dev.lanewise.spirv;

import static org.lwjgl.util.spvc.Spv.SpvMagicNumber;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Checks a binary's header and cuts it into instructions. */
final class Binary {
    private static final int HEADER_WORDS = 5;

    private Binary() {}

    /** Returns the words of a module in either byte order. */
    static int[] words(byte[] bytes, String file) {
        Location place = Location.of(file);
        if (bytes.length > SpirvModule.MAX_BYTES) {
            throw LanewiseException.input(
                    place, "the module is larger than the limit of " + (SpirvModule.MAX_BYTES >> 20) + " MB");
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (bytes.length >= 4 && buffer.getInt(0) != SpvMagicNumber) {
            buffer.order(ByteOrder.LITTLE_ENDIAN);
            if (buffer.getInt(0) != SpvMagicNumber) {
                throw LanewiseException.input(place, "not a SPIR-V module: it does not start with the magic number");
            }
        }
        if (bytes.length < 4 * HEADER_WORDS || bytes.length % 4 != 0) {
            throw truncated(file, bytes.length + " bytes do not make a header and whole words");
        }
        int[] words = new int[bytes.length / 4];
        buffer.asIntBuffer().get(words);
        int major = words[1] >>> 16;
        int minor = (words[1] >> 8) & 0xFF;
        if (major != 1 || minor > 6) {
            throw LanewiseException.unsupported(place, "SPIR-V version " + major + "." + minor);
        }
        if (Integer.compareUnsigned(words[3], SpirvModule.MAX_BOUND) > 0) {
            throw LanewiseException.input(
                    place,
                    "the id bound " + Integer.toUnsignedString(words[3]) + " is above the limit of "
                            + SpirvModule.MAX_BOUND);
        }
        return words;
    }

    /** Returns the instructions, whose result ids all lie below the bound. */
    static List<SpirvInstruction> instructions(int[] words, String file) {
        List<SpirvInstruction> instructions = new ArrayList<>(words.length / 4);
        BitSet types = new BitSet();
        for (int at = HEADER_WORDS; at < words.length; ) {
            int length = words[at] >>> 16;
            int opcode = words[at] & 0xFFFF;
            if (length == 0) {
                throw LanewiseException.input(
                        Location.of(file), "malformed SPIR-V: the instruction at word " + at + " has length 0");
            }
            if (at + length > words.length) {
                throw truncated(file, "it ends inside " + Names.OPCODE.of(opcode));
            }
            if (instructions.size() == SpirvModule.MAX_INSTRUCTIONS) {
                throw LanewiseException.input(
                        Location.of(file), "the module has more instructions than the limit of " + instructions.size());
            }
            int leading = Opcodes.leadingIds(opcode, length > 2 && words[at + 1] > 0 && types.get(words[at + 1]));
            SpirvInstruction instruction = new SpirvInstruction(file, words, instructions.size(), at, leading);
            if (leading > 0 && (instruction.resultId() <= 0 || instruction.resultId() >= words[3])) {
                throw instruction.invalid("has a result id that is 0 or not below the id bound " + words[3]);
            }
            if (Opcodes.declaresType(opcode)) {
                types.set(instruction.resultId());
            }
            instructions.add(instruction);
            at += length;
        }
        return instructions;
    }

    static LanewiseException truncated(String file, String sign) {
        return LanewiseException.input(Location.of(file), "truncated SPIR-V module: " + sign);
    }
}
