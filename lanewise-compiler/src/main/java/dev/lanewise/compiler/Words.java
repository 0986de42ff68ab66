package dev.lanewise.compiler;

import dev.lanewise.spirv.SpirvModule;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A module that is being rewritten, an instruction at a time. The modules that it copies from must be well framed. */
final class Words {
    static final int HEADER = 5;

    private int[] words;
    private int size = HEADER;
    private int instructions;

    /** Starts with another module's header. */
    Words(int[] module) {
        words = Arrays.copyOf(module, module.length + 64);
    }

    static int opcode(int[] module, int at) {
        return module[at] & 0xFFFF;
    }

    /** Returns where the instruction after the one at {@code at} starts. */
    static int next(int[] module, int at) {
        return at + Math.max(1, module[at] >>> 16);
    }

    /** Reads the literal string that starts at word {@code from}. */
    static String string(int[] module, int from, int end) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * (end - from)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(module, from, end - from);
        String padded = new String(bytes.array(), StandardCharsets.UTF_8);
        return padded.indexOf('\0') < 0 ? padded : padded.substring(0, padded.indexOf('\0'));
    }

    /** Reads a module that is given as words. */
    static SpirvModule read(int[] module, String file) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * module.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(module);
        return SpirvModule.read(bytes.array(), file);
    }

    void copy(int[] module, int at) {
        append(module, at, next(module, at) - at);
        instructions++;
    }

    void add(int opcode, int... operands) {
        append(new int[] {(operands.length + 1) << 16 | opcode}, 0, 1);
        append(operands, 0, operands.length);
        instructions++;
    }

    /** Adds an instruction whose last operand is a string. */
    void add(int opcode, String text, int... before) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        int[] operands = Arrays.copyOf(before, before.length + bytes.length / 4 + 1);
        for (int i = 0; i < bytes.length; i++) {
            operands[before.length + i / 4] |= (bytes[i] & 0xFF) << (i % 4 * 8);
        }
        add(opcode, operands);
    }

    private void append(int[] source, int from, int count) {
        if (size + count > words.length) {
            words = Arrays.copyOf(words, 2 * (size + count));
        }
        System.arraycopy(source, from, words, size, count);
        size += count;
    }

    int instructions() {
        return instructions;
    }

    int[] toArray() {
        return Arrays.copyOf(words, size);
    }
}
