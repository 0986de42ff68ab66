package dev.lanewise.llvm.emit;

/** The vector instructions that code is shaped for. */
public enum InstructionSet {
    AVX512(16, 32),
    AVX2(8, 16),
    /** Older x86, which may lack a fused multiply-add. Its vectors are used in pairs, so that a mask fills a byte. */
    SSE(8, 8),
    /** As for {@link #SSE}. */
    NEON(8, 16);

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

    boolean hasPermutes() {
        return this == AVX512 || this == AVX2;
    }

    boolean hasMaskedLoads(int bytes) {
        return this == AVX512 || (this == AVX2 && bytes == 4);
    }
}
