package dev.lanewise.spirv;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** One instruction. Operands are counted from the first word after the result type and the result id. */
public final class SpirvInstruction {
    private final String file;
    private final int[] words;
    private final int index;
    private final int opcode;
    private final int typeId;
    private final int resultId;
    private final int first;
    private final int end;

    /** {@code leading} is 0, 1 for a result id, or 2 for a result type and id. */
    SpirvInstruction(String file, int[] words, int index, int start, int leading) {
        this.file = file;
        this.words = words;
        this.index = index;
        this.opcode = words[start] & 0xFFFF;
        this.first = start + 1 + leading;
        this.end = start + (words[start] >>> 16);
        if (first > end) {
            throw invalid("has no result id");
        }
        this.typeId = leading == 2 ? words[start + 1] : 0;
        this.resultId = leading == 0 ? 0 : words[first - 1];
    }

    private SpirvInstruction(SpirvInstruction outer) {
        this.file = outer.file;
        this.words = outer.words;
        this.index = outer.index;
        this.opcode = outer.operand(0);
        this.typeId = outer.typeId;
        this.resultId = outer.resultId;
        this.first = outer.first + 1;
        this.end = outer.end;
    }

    /** Returns the instruction that an {@code OpSpecConstantOp} stands for. */
    public SpirvInstruction embedded() {
        return new SpirvInstruction(this);
    }

    /** Returns the place among the module's instructions, from 0. */
    public int index() {
        return index;
    }

    public int opcode() {
        return opcode;
    }

    /** Returns the id of the result's type, or 0. */
    public int typeId() {
        return typeId;
    }

    /** Returns the result id, or 0. */
    public int resultId() {
        return resultId;
    }

    /** Returns how many words the operands take. */
    public int count() {
        return end - first;
    }

    public int operand(int n) {
        if (n < 0 || n >= count()) {
            throw invalid("has too few operands");
        }
        return words[first + n];
    }

    /** Returns an optional operand. */
    public int operand(int n, int absent) {
        return n < count() ? operand(n) : absent;
    }

    /** Returns the operands from {@code from} on. */
    public int[] operands(int from) {
        return Arrays.copyOfRange(words, Math.min(first + from, end), end);
    }

    /** Returns the literal string that starts at operand {@code n}. */
    public String string(int n) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int at = 0; ; at++) {
            int octet = (operand(n + at / 4) >>> (8 * (at % 4))) & 0xFF;
            if (octet == 0) {
                return bytes.toString(StandardCharsets.UTF_8);
            }
            bytes.write(octet);
        }
    }

    /** Returns the operand that follows the literal string at {@code n}. */
    public int afterString(int n) {
        for (int at = n; ; at++) {
            int word = operand(at);
            if (((word - 0x01010101) & ~word & 0x80808080) != 0) {
                return at + 1;
            }
        }
    }

    /** As {@link #invalid}, for an instruction that may be valid but passes a limit of ours. */
    LanewiseException pastLimit(String problem) {
        return LanewiseException.input(Location.of(file), this + " " + problem);
    }

    /** Returns the exception for a fault of this instruction; {@code problem} continues its description. */
    LanewiseException invalid(String problem) {
        return LanewiseException.invalid(Location.of(file), this + " " + problem);
    }

    /** Returns a description such as {@code OpIAdd %12 (instruction 40)}. */
    @Override
    public String toString() {
        String result = resultId == 0 ? "" : " %" + Integer.toUnsignedString(resultId);
        return Names.OPCODE.of(opcode) + result + " (instruction " + index + ")";
    }
}
