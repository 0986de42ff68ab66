package dev.lanewise.texture.inline;

import static dev.lanewise.ir.Constant.f32;
import static dev.lanewise.ir.Constant.i32;

import dev.lanewise.image.Sampler;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import dev.lanewise.texture.Footprint;

/** The address modes, along one axis of one level, as {@link Footprint} applies them. */
record AxisCode(Builder out, Sampler.AddressMode mode, Value size, boolean powerOfTwo) {
    /** A texel's place, and whether it is one of the image rather than of the border. */
    record Place(Value index, Value inside) {}

    /** {@code i} is at most a little over {@link Footprint#FARTHEST} from zero. */
    Place wrap(Value i) {
        Value last = out.op(Op.ISUB, size, i32(1));
        Value index = switch (mode) {
            case REPEAT -> modulo(i, size);
            case MIRRORED_REPEAT ->
                out.op(Op.ISUB, last, mirror(out.op(Op.ISUB, modulo(i, out.op(Op.IADD, size, size)), size)));
            case CLAMP_TO_EDGE -> out.op(Op.IMIN_S, out.op(Op.IMAX_S, i, Constant.ZERO), last);
            case CLAMP_TO_BORDER -> i;
            case MIRROR_CLAMP_TO_EDGE -> out.op(Op.IMIN_S, mirror(i), last);
        };
        return new Place(
                index, mode == Sampler.AddressMode.CLAMP_TO_BORDER ? out.op(Op.ILT_U, i, size) : Constant.TRUE);
    }

    private Value mirror(Value i) {
        return out.op(Op.IXOR, i, out.op(Op.ISHR_S, i, i32(31)));
    }

    /** Vectors have no integer division. The quotient in floats is off by one at most. */
    private Value modulo(Value i, Value period) {
        if (powerOfTwo) {
            return out.op(Op.IAND, i, out.op(Op.ISUB, period, i32(1)));
        }
        Value reciprocal = out.op(Op.FDIV, f32(1), out.op(Op.I_TO_F_S, period));
        Value quotient = out.op(Op.F_TO_I_S, out.op(Op.FFLOOR, out.op(Op.FMUL, out.op(Op.I_TO_F_S, i), reciprocal)));
        Value rest = out.op(Op.ISUB, i, out.op(Op.IMUL, quotient, period));
        Value raised = out.op(Op.IMIN_U, rest, out.op(Op.IADD, rest, period));
        return out.op(Op.IMIN_U, raised, out.op(Op.ISUB, raised, period));
    }
}
