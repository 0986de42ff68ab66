package dev.lanewise.check.sync;

import java.util.List;
import java.util.StringJoiner;

/** A pipeline stage, with its {@code VkPipelineStageFlagBits2}. The first 31 bits are those of the older flags too. */
public enum Stage {
    TOP_OF_PIPE(0x1),
    DRAW_INDIRECT(0x2),
    VERTEX_INPUT(0x4),
    VERTEX_SHADER(0x8),
    TESSELLATION_CONTROL_SHADER(0x10),
    TESSELLATION_EVALUATION_SHADER(0x20),
    GEOMETRY_SHADER(0x40),
    FRAGMENT_SHADER(0x80),
    EARLY_FRAGMENT_TESTS(0x100),
    LATE_FRAGMENT_TESTS(0x200),
    /** Where a draw tests depth and stencil: in either stage, as the device chooses. A barrier on one of them will do. */
    FRAGMENT_TESTS(0x300),
    COLOR_ATTACHMENT_OUTPUT(0x400),
    COMPUTE_SHADER(0x800),
    TRANSFER(0x1000),
    BOTTOM_OF_PIPE(0x2000),
    HOST(0x4000),
    ALL_GRAPHICS(0x8000),
    ALL_COMMANDS(0x10000),
    TASK_SHADER(0x80000),
    MESH_SHADER(0x100000),
    COPY(1L << 32),
    RESOLVE(1L << 33),
    BLIT(1L << 34),
    CLEAR(1L << 35),
    INDEX_INPUT(1L << 36),
    VERTEX_ATTRIBUTE_INPUT(1L << 37),
    PRE_RASTERIZATION_SHADERS(1L << 38),
    /** Stands for no stage, as that of a layout transition. */
    NONE(0);

    private static final List<Stage> PRIMITIVE = List.of(
            DRAW_INDIRECT,
            INDEX_INPUT,
            VERTEX_ATTRIBUTE_INPUT,
            VERTEX_SHADER,
            TESSELLATION_CONTROL_SHADER,
            TESSELLATION_EVALUATION_SHADER,
            GEOMETRY_SHADER,
            EARLY_FRAGMENT_TESTS,
            FRAGMENT_SHADER,
            LATE_FRAGMENT_TESTS,
            COLOR_ATTACHMENT_OUTPUT);

    private static final List<Stage> MESH = List.of(
            DRAW_INDIRECT,
            TASK_SHADER,
            MESH_SHADER,
            EARLY_FRAGMENT_TESTS,
            FRAGMENT_SHADER,
            LATE_FRAGMENT_TESTS,
            COLOR_ATTACHMENT_OUTPUT);

    /** The logical order of each pipeline that has more than one stage. */
    private static final List<List<Stage>> ORDERS = List.of(PRIMITIVE, MESH, List.of(DRAW_INDIRECT, COMPUTE_SHADER));

    private static final long GRAPHICS = mask(PRIMITIVE) | mask(MESH);
    private static final long TRANSFERS = mask(COPY, RESOLVE, BLIT, CLEAR);
    private static final long BEFORE_RASTERIZATION = mask(
            VERTEX_SHADER,
            TESSELLATION_CONTROL_SHADER,
            TESSELLATION_EVALUATION_SHADER,
            GEOMETRY_SHADER,
            TASK_SHADER,
            MESH_SHADER);

    static final long SHADERS = BEFORE_RASTERIZATION | mask(FRAGMENT_SHADER, COMPUTE_SHADER);

    private static final long EVERY = GRAPHICS | TRANSFERS | mask(COMPUTE_SHADER, TOP_OF_PIPE, BOTTOM_OF_PIPE);

    private final long bit;

    Stage(long bit) {
        this.bit = bit;
    }

    public long bit() {
        return bit;
    }

    boolean in(long mask) {
        return (mask & bit) != 0;
    }

    public static long mask(Stage... stages) {
        return mask(List.of(stages));
    }

    private static long mask(List<Stage> stages) {
        long mask = 0;
        for (Stage stage : stages) {
            mask |= stage.bit;
        }
        return mask;
    }

    /** Returns the single stages that a mask names. Only these are in an access scope. */
    static long named(long mask) {
        return (mask & EVERY)
                | (ALL_COMMANDS.in(mask) ? EVERY : 0)
                | (ALL_GRAPHICS.in(mask) ? GRAPHICS : 0)
                | (TRANSFER.in(mask) ? TRANSFERS : 0)
                | (VERTEX_INPUT.in(mask) ? INDEX_INPUT.bit | VERTEX_ATTRIBUTE_INPUT.bit : 0)
                | (PRE_RASTERIZATION_SHADERS.in(mask) ? BEFORE_RASTERIZATION : 0);
    }

    /** Returns the first synchronisation scope of a source mask: its stages and the logically earlier ones. */
    static long orEarlier(long mask) {
        return along(named(mask), BOTTOM_OF_PIPE, true) | TOP_OF_PIPE.bit;
    }

    /** Returns the second synchronisation scope of a destination mask: its stages and the logically later ones. */
    static long orLater(long mask) {
        return along(named(mask), TOP_OF_PIPE, false) | BOTTOM_OF_PIPE.bit;
    }

    private static long along(long named, Stage all, boolean backwards) {
        if (all.in(named)) {
            return EVERY;
        }
        long reached = named;
        for (List<Stage> order : ORDERS) {
            boolean passed = false;
            for (Stage stage : backwards ? order.reversed() : order) {
                passed |= stage.in(named);
                reached |= passed ? stage.bit : 0;
            }
        }
        return reached;
    }

    /** Returns the stage as a mask that both generations of barriers take. */
    long portable() {
        return in(TRANSFERS) ? TRANSFER.bit : in(named(VERTEX_INPUT.bit)) ? VERTEX_INPUT.bit : bit;
    }

    /** Words a mask, as in "COMPUTE_SHADER | TRANSFER". */
    static String names(long mask) {
        StringJoiner names = new StringJoiner(" | ").setEmptyValue("NONE");
        long rest = mask;
        for (Stage stage : values()) {
            if (stage.in(rest)) {
                names.add(stage.name());
                rest &= ~stage.bit;
            }
        }
        return rest == 0
                ? names.toString()
                : names.add("0x" + Long.toHexString(rest)).toString();
    }
}
