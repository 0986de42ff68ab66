package dev.lanewise.lower.glsl;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvInstruction;
import org.jspecify.annotations.Nullable;

/** The instructions of GLSL.std.450, in the order of their numbers, which start at 1. */
public enum Glsl {
    ROUND,
    ROUND_EVEN,
    TRUNC,
    FABS,
    SABS,
    FSIGN,
    SSIGN,
    FLOOR,
    CEIL,
    FRACT,
    RADIANS,
    DEGREES,
    SIN,
    COS,
    TAN,
    ASIN,
    ACOS,
    ATAN,
    SINH,
    COSH,
    TANH,
    ASINH,
    ACOSH,
    ATANH,
    ATAN2,
    POW,
    EXP,
    LOG,
    EXP2,
    LOG2,
    SQRT,
    INVERSE_SQRT,
    DETERMINANT,
    MATRIX_INVERSE,
    MODF,
    MODF_STRUCT,
    FMIN,
    UMIN,
    SMIN,
    FMAX,
    UMAX,
    SMAX,
    FCLAMP,
    UCLAMP,
    SCLAMP,
    FMIX,
    IMIX,
    STEP,
    SMOOTH_STEP,
    FMA,
    FREXP,
    FREXP_STRUCT,
    LDEXP,
    PACK_SNORM_4X8,
    PACK_UNORM_4X8,
    PACK_SNORM_2X16,
    PACK_UNORM_2X16,
    PACK_HALF_2X16,
    PACK_DOUBLE_2X32,
    UNPACK_SNORM_2X16,
    UNPACK_UNORM_2X16,
    UNPACK_HALF_2X16,
    UNPACK_SNORM_4X8,
    UNPACK_UNORM_4X8,
    UNPACK_DOUBLE_2X32,
    LENGTH,
    DISTANCE,
    CROSS,
    NORMALIZE,
    FACE_FORWARD,
    REFLECT,
    REFRACT,
    FIND_ILSB,
    FIND_SMSB,
    FIND_UMSB,
    INTERPOLATE_AT_CENTROID,
    INTERPOLATE_AT_SAMPLE,
    INTERPOLATE_AT_OFFSET,
    NMIN,
    NMAX,
    NCLAMP;

    /** The operand of an {@code OpExtInst} at which its arguments start. */
    public static final int FIRST = 2;

    private static final Glsl[] ALL = values();

    /** Returns which of these an instruction is, or null. */
    public static @Nullable Glsl of(Context context, SpirvInstruction in) {
        if (in.opcode() != SpvOpExtInst
                || !context.module().instructionSet(in.operand(0)).equals("GLSL.std.450")) {
            return null;
        }
        return in.operand(1) >= 1 && in.operand(1) <= ALL.length ? ALL[in.operand(1) - 1] : null;
    }
}
