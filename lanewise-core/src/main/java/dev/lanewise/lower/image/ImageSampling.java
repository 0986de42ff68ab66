package dev.lanewise.lower.image;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageOperation.Lod;
import dev.lanewise.image.ImageOperation.Sampled;
import dev.lanewise.image.ImageType;
import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvInstruction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The instructions that go through a sampler. */
final class ImageSampling {
    private static final Value ZERO = Constant.f32(0);

    private final Context context;
    private final SpirvInstruction in;
    private final ImageType type;
    private final ImageOperands optional;

    /** The operands of a {@link Sampled} operation, without gradients. */
    private final Value[] operands = new Value[Sampled.GRADIENTS];

    static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpImageSampleImplicitLod, SpvOpImageSampleExplicitLod ->
                new ImageSampling(context, in, 2).sample(false, false);
            case SpvOpImageSampleProjImplicitLod, SpvOpImageSampleProjExplicitLod ->
                new ImageSampling(context, in, 2).sample(false, true);
            case SpvOpImageSampleDrefImplicitLod, SpvOpImageSampleDrefExplicitLod ->
                new ImageSampling(context, in, 3).sample(true, false);
            case SpvOpImageSampleProjDrefImplicitLod, SpvOpImageSampleProjDrefExplicitLod ->
                new ImageSampling(context, in, 3).sample(true, true);
            case SpvOpImageGather -> new ImageSampling(context, in, 3).gather(context.constant(in.operand(2)), false);
            case SpvOpImageDrefGather -> new ImageSampling(context, in, 3).gather(0, true);
            case SpvOpImageQueryLod -> new ImageSampling(context, in, 2).queryLod();
            default -> {
                return false;
            }
        }
        return true;
    }

    private ImageSampling(Context context, SpirvInstruction in, int maskAt) {
        this.context = context;
        this.in = in;
        this.type = Images.typeOf(context, in.operand(0));
        this.optional = new ImageOperands(context, in, maskAt);
        if (type.dim() == Dim.BUFFER || type.multisampled()) {
            throw context.invalid("samples a texel buffer or a multisampled image");
        }
        Value[] handles = context.values(in.operand(0));
        Value[] coordinates = context.values(in.operand(1));
        int count = type.dim().coordinates();
        Arrays.fill(operands, ZERO);
        operands[ImageOperation.IMAGE] = handles[0];
        operands[Sampled.SAMPLER] = handles[1];
        System.arraycopy(coordinates, 0, operands, Sampled.COORDINATES, count);
        if (type.arrayed() && in.opcode() != SpvOpImageQueryLod) {
            operands[Sampled.LAYER] = coordinates[count];
        }
        System.arraycopy(optional.offsets(), 0, operands, Sampled.OFFSETS, 3);
        operands[Sampled.LOD] =
                optional.scalar(SpvImageOperandsLodMask, optional.scalar(SpvImageOperandsBiasMask, ZERO));
        operands[Sampled.MIN_LOD] = optional.scalar(SpvImageOperandsMinLodMask, Constant.f32(Float.NEGATIVE_INFINITY));
    }

    private void sample(boolean compares, boolean projects) {
        if (compares) {
            operands[Sampled.REFERENCE] = context.scalar(in.operand(2));
        }
        if (projects) {
            Value q = context.values(in.operand(1))[type.dim().coordinates()];
            for (int axis = 0; axis < type.dim().coordinates(); axis++) {
                operands[Sampled.COORDINATES + axis] = context.op(Op.FDIV, operands[Sampled.COORDINATES + axis], q);
            }
            if (compares) {
                operands[Sampled.REFERENCE] = context.op(Op.FDIV, operands[Sampled.REFERENCE], q);
            }
        }
        List<Value> all = new ArrayList<>(List.of(operands));
        Lod lod = optional.has(SpvImageOperandsLodMask) ? Lod.EXPLICIT : Lod.IMPLICIT;
        if (optional.has(SpvImageOperandsGradMask)) {
            lod = Lod.GRADIENTS;
            for (int n = 0; n < 6; n++) {
                Value[] gradient = context.values(optional.id(SpvImageOperandsGradMask, n / 3));
                all.add(n % 3 < type.dim().coordinates() ? gradient[n % 3] : ZERO);
            }
        }
        Images.defineFirst(
                context, in, Images.texel(context, new ImageOperation.Sample(type, lod, compares), typed(all)));
    }

    private void gather(int component, boolean compares) {
        if (component < 0 || component > 3 || type.dim().extents() != 2) {
            throw context.invalid("needs a 2D or cube image, and a component from 0 to 3");
        }
        if (compares) {
            operands[Sampled.REFERENCE] = context.scalar(in.operand(2));
        }
        ImageOperation gather = new ImageOperation.Gather(type, component, compares);
        int four = optional.has(SpvImageOperandsOffsetsMask)
                ? SpvImageOperandsOffsetsMask
                : SpvImageOperandsConstOffsetsMask;
        if (!optional.has(four)) {
            Images.defineFirst(context, in, Images.texel(context, gather, typed(List.of(operands))));
            return;
        }
        // Each offset picks the texel (i0, j0) of a gather of its own, which comes last.
        Value[] offsets = context.values(optional.id(four, 0));
        Value[] texels = new Value[4];
        for (int n = 0; n < texels.length; n++) {
            System.arraycopy(offsets, 2 * n, operands, Sampled.OFFSETS, 2);
            texels[n] = Images.texel(context, gather, typed(List.of(operands))).getLast();
        }
        context.define(in, texels);
    }

    private void queryLod() {
        ImageOperation query = new ImageOperation.QueryLod(type);
        Images.defineFirst(
                context, in, context.builder().values(query, List.of(Type.F32, Type.F32), typed(List.of(operands))));
    }

    /** Nothing later looks at the types of an external operation's operands. */
    private List<Value> typed(List<Value> all) {
        for (int n = 0; n < all.size(); n++) {
            boolean integer = n < Sampled.COORDINATES || (n >= Sampled.OFFSETS && n < Sampled.REFERENCE);
            if (all.get(n).type() != (integer ? Type.I32 : Type.F32)) {
                throw context.invalid("needs 32-bit floats as coordinates, and 32-bit integers as offsets");
            }
        }
        return all;
    }
}
