package dev.lanewise.check.sync;

import java.util.List;
import java.util.StringJoiner;

/** A way to touch memory, with its {@code VkAccessFlagBits2}. The first 31 bits are those of the older flags too. */
public enum AccessType {
    INDIRECT_COMMAND_READ(0x1, Stage.DRAW_INDIRECT.bit()),
    INDEX_READ(0x2, Stage.INDEX_INPUT.bit()),
    VERTEX_ATTRIBUTE_READ(0x4, Stage.VERTEX_ATTRIBUTE_INPUT.bit()),
    UNIFORM_READ(0x8, Stage.SHADERS),
    INPUT_ATTACHMENT_READ(0x10, Stage.FRAGMENT_SHADER.bit()),
    SHADER_READ(0x20, 0),
    SHADER_WRITE(0x40, 0),
    COLOR_ATTACHMENT_READ(0x80, Stage.COLOR_ATTACHMENT_OUTPUT.bit()),
    COLOR_ATTACHMENT_WRITE(0x100, Stage.COLOR_ATTACHMENT_OUTPUT.bit()),
    DEPTH_STENCIL_ATTACHMENT_READ(0x200, Stage.FRAGMENT_TESTS.bit()),
    DEPTH_STENCIL_ATTACHMENT_WRITE(0x400, Stage.FRAGMENT_TESTS.bit()),
    TRANSFER_READ(0x800, Stage.named(Stage.TRANSFER.bit())),
    TRANSFER_WRITE(0x1000, Stage.named(Stage.TRANSFER.bit())),
    HOST_READ(0x2000, 0),
    HOST_WRITE(0x4000, 0),
    MEMORY_READ(0x8000, 0),
    MEMORY_WRITE(0x10000, 0),
    SHADER_SAMPLED_READ(1L << 32, Stage.SHADERS),
    SHADER_STORAGE_READ(1L << 33, Stage.SHADERS),
    SHADER_STORAGE_WRITE(1L << 34, Stage.SHADERS),
    /** A write that has no flag: it sees all that is available, and is itself available at once. */
    LAYOUT_TRANSITION(0, 0),
    /** The presentation engine's read, which has no flag and sees all that is available. */
    PRESENTATION(0, 0);

    private static final List<AccessType> ALL = List.of(values());

    /** Each type has a bit of a {@link #pairs} mask for each of its stages, from this one on. They number 50. */
    private static final int[] FIRST_PAIR = new int[ALL.size()];

    static {
        for (int n = 1; n < FIRST_PAIR.length; n++) {
            FIRST_PAIR[n] = FIRST_PAIR[n - 1] + Long.bitCount(ALL.get(n - 1).stages);
        }
    }

    private final long bit;

    /** The stages that access memory in this way; none for a flag that only stands for others. */
    private final long stages;

    private final boolean writes;

    AccessType(long bit, long stages) {
        this.bit = bit;
        this.stages = stages;
        this.writes = name().endsWith("_WRITE") || name().equals("LAYOUT_TRANSITION");
    }

    public long bit() {
        return bit;
    }

    public boolean writes() {
        return writes;
    }

    /** Returns whether rasterization order puts such accesses of one subpass in order. */
    boolean isRasterOrdered() {
        return stages == Stage.COLOR_ATTACHMENT_OUTPUT.bit() || stages == Stage.FRAGMENT_TESTS.bit();
    }

    public static long mask(AccessType... types) {
        long mask = 0;
        for (AccessType type : types) {
            mask |= type.bit;
        }
        return mask;
    }

    /** Returns whether an access mask names this type, itself or through a wider flag. */
    boolean in(long mask) {
        return (mask & (bit | portable() | (writes ? MEMORY_WRITE : MEMORY_READ).bit)) != 0;
    }

    /** Returns the type as a mask that both generations of barriers take. */
    long portable() {
        return switch (this) {
            case SHADER_SAMPLED_READ, SHADER_STORAGE_READ -> SHADER_READ.bit;
            case SHADER_STORAGE_WRITE -> SHADER_WRITE.bit;
            default -> bit;
        };
    }

    /** Returns a bit for each of these single stages in which this type occurs. No other type shares those bits. */
    @SuppressWarnings("EnumOrdinal") // The table is built from the same order.
    long pairs(long inStages) {
        return Long.compress(inStages, stages) << FIRST_PAIR[ordinal()];
    }

    /** Returns an access scope, as the union of its {@link #pairs}. */
    static long scope(long stageMask, long accessMask) {
        long named = Stage.named(stageMask);
        long pairs = 0;
        for (AccessType type : ALL) {
            pairs |= type.in(accessMask) ? type.pairs(named) : 0;
        }
        return pairs;
    }

    /** Words a mask, as in "SHADER_READ | SHADER_WRITE". */
    static String names(long mask) {
        StringJoiner names = new StringJoiner(" | ").setEmptyValue("NONE");
        long rest = mask;
        for (AccessType type : ALL) {
            if ((rest & type.bit) != 0) {
                names.add(type.name());
                rest &= ~type.bit;
            }
        }
        return rest == 0
                ? names.toString()
                : names.add("0x" + Long.toHexString(rest)).toString();
    }
}
