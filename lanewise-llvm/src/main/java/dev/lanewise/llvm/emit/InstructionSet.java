package dev.lanewise.llvm.emit;

/** The vector instructions that code is shaped for. */
public enum InstructionSet {
    AVX512(16, 32),
    AVX2(8, 16),
    /** Any with 128-bit vectors, such as NEON. They are used in pairs, so that a mask fills a byte. */
    PORTABLE(8, 16);

    private final int width;
    private final int registers;

    InstructionSet(int width, int registers) {
        this.width = width;
        this.registers = registers;
    }

    /** Returns the lanes in a vector. */
    public int width() {
        return width;
    }

    public int registers() {
        return registers;
    }

    /** Returns whether masks have registers of their own, and masked stores and scatters are quick. */
    boolean hasMaskRegisters() {
        return this == AVX512;
    }

    boolean hasMaskedLoads(int bytes) {
        return this == AVX512 || (this == AVX2 && bytes == 4);
    }
}
