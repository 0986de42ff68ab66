package dev.lanewise.texture.inline;

import static dev.lanewise.ir.Constant.f32;
import static dev.lanewise.ir.Constant.i32;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageOperation.Sampled;
import dev.lanewise.image.Sampler;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Derivative;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.texture.LevelOfDetail;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The level of detail, step for step as {@link LevelOfDetail} finds it. */
final class LambdaCode {
    private final Builder out;
    private final ImageCode image;
    private final Sampler sampler;
    private final ImageOperation.Sample sample;
    private final List<Value> operands;
    private final ImageCode.Level first;
    private final Map<Integer, Value> derivatives = new HashMap<>();

    LambdaCode(ImageCode image, Sampler sampler, ImageOperation.Sample sample, List<Value> operands) {
        this.out = image.out();
        this.image = image;
        this.sampler = sampler;
        this.sample = sample;
        this.operands = operands;
        this.first = image.level(Constant.ZERO, sample.type().dim());
    }

    /** How many samples anisotropic filtering takes, and the span of s and t that they lie along. */
    record Taps(Value count, List<Value> span) {}

    Value lambda() {
        boolean explicit = sample.lod() == ImageOperation.Lod.EXPLICIT;
        Value given = operands.get(Sampled.LOD);
        Value base = explicit ? given : halfLog2(isAnisotropic() ? narrowed() : major());
        Value bias = out.op(Op.FADD, f32(sampler.lod().bias()), explicit ? f32(0) : given);
        Value biased = out.op(Op.FADD, base, clamp(bias, f32(-Sampler.MAX_BIAS), f32(Sampler.MAX_BIAS)));
        return clamp(
                biased,
                out.op(Op.FMAX, operands.get(Sampled.MIN_LOD), f32(sampler.lod().min())),
                f32(sampler.lod().max()));
    }

    /** Returns a whole number, or with linear mip filtering a place between two levels. */
    Value level(Value lambda) {
        Value level = clamp(lambda, f32(0), out.op(Op.I_TO_F_S, out.op(Op.ISUB, image.levels(), i32(1))));
        return sampler.filters().mipmap() == Sampler.Filter.LINEAR
                ? level
                : out.op(Op.FCEIL, out.op(Op.FSUB, level, f32(0.5f)));
    }

    private Value clamp(Value value, Value least, Value most) {
        return out.op(Op.FMIN, out.op(Op.FMAX, value, least), most);
    }

    boolean isAnisotropic() {
        return LevelOfDetail.maxAnisotropy(sampler, sample.type().dim(), sample.lod()) > 1;
    }

    Taps taps() {
        Value across = out.op(Op.FLE, scaleSquared(1), scaleSquared(0));
        List<Value> span = IntStream.range(0, 2)
                .mapToObj(axis -> out.select(across, derivative(axis, 0), derivative(axis, 1)))
                .toList();
        return new Taps(out.op(Op.FCEIL, out.op(Op.FSUB, eta(), f32(LevelOfDetail.TAP_SLACK))), span);
    }

    private Value major() {
        return out.op(Op.FMAX, scaleSquared(0), scaleSquared(1));
    }

    private Value narrowed() {
        Value eta = eta();
        return out.op(Op.FDIV, major(), out.op(Op.FMUL, eta, eta));
    }

    private Value eta() {
        Value minor = out.op(Op.FMAX, out.op(Op.FMIN, scaleSquared(0), scaleSquared(1)), f32(1));
        return clamp(
                out.op(Op.FSQRT, out.op(Op.FDIV, major(), minor)),
                f32(1),
                f32(sampler.filters().maxAnisotropy()));
    }

    /** The builder shares only pure operations, so each of these is kept. */
    private Value derivative(int axis, int screenAxis) {
        if (sample.lod() == ImageOperation.Lod.GRADIENTS) {
            return operands.get(Sampled.GRADIENTS + 3 * screenAxis + axis);
        }
        return derivatives.computeIfAbsent(
                3 * screenAxis + axis,
                _ -> out.value(
                        new Derivative("texture", screenAxis == 1, false),
                        Type.F32,
                        operands.get(Sampled.COORDINATES + axis)));
    }

    private Value scaleSquared(int screenAxis) {
        Value sum = null;
        for (int axis = 0; axis < sample.type().dim().extents(); axis++) {
            Value derivative = derivative(axis, screenAxis);
            Value texels = out.op(
                    Op.FMUL, derivative, out.op(Op.I_TO_F_S, first.extents().get(axis)));
            Value square = out.op(Op.FMUL, texels, texels);
            sum = sum == null ? square : out.op(Op.FADD, sum, square);
        }
        return Objects.requireNonNull(sum);
    }

    private Value halfLog2(Value value) {
        Value bits = out.op(Op.F_TO_BITS, out.op(Op.FMAX, value, f32(Float.MIN_NORMAL)));
        Value exponent = out.op(Op.ISHR_S, out.op(Op.ISUB, bits, i32(LevelOfDetail.SQRT_HALF_BITS)), i32(23));
        Value mantissa = out.op(Op.BITS_TO_F, out.op(Op.ISUB, bits, out.op(Op.ISHL, exponent, i32(23))));
        Value z = out.op(Op.FDIV, out.op(Op.FSUB, mantissa, f32(1)), out.op(Op.FADD, mantissa, f32(1)));
        Value square = out.op(Op.FMUL, z, z);
        Value series = f32(LevelOfDetail.LOG2_E / 7);
        for (int odd = 5; odd > 0; odd -= 2) {
            series = out.op(Op.FADD, f32(LevelOfDetail.LOG2_E / odd), out.op(Op.FMUL, square, series));
        }
        return out.op(Op.FADD, out.op(Op.FMUL, f32(0.5f), out.op(Op.I_TO_F_S, exponent)), out.op(Op.FMUL, z, series));
    }
}
