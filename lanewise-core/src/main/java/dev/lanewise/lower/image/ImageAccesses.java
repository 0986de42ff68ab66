package dev.lanewise.lower.image;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageType;
import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.FragmentOperation;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.memory.Atomics;
import dev.lanewise.lower.memory.LoadsAndStores;
import dev.lanewise.lower.memory.Pointer;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import java.util.ArrayList;
import java.util.List;

/** Reads, writes and atomics of single texels. A texel pointer is held as the operands that name its texel. */
public final class ImageAccesses {
    private ImageAccesses() {}

    static void read(Context context, SpirvInstruction in) {
        ImageType type = Images.typeOf(context, in.operand(0));
        ImageOperands optional = new ImageOperands(context, in, 2);
        Coherence coherence = type.storage() ? optional.coherence(false) : Coherence.PLAIN;
        ImageOperation read = new ImageOperation.Read(type, coherence);
        Images.defineFirst(context, in, Images.texel(context, read, place(context, in, type, optional)));
    }

    static void write(Context context, SpirvInstruction in) {
        ImageType type = Images.typeOf(context, in.operand(0));
        ImageOperands optional = new ImageOperands(context, in, 3);
        List<Value> operands = place(context, in, type, optional);
        Value[] texel = context.values(in.operand(2));
        if (!type.storage() || texel[0].type() != type.texel()) {
            throw context.invalid("needs a storage image, and a texel of its sampled type");
        }
        for (int slot = 0; slot < 4; slot++) {
            operands.add(slot < texel.length ? texel[slot] : new Constant(type.texel(), 0));
        }
        context.builder().values(new ImageOperation.Write(type, optional.coherence(true)), List.of(), operands);
    }

    static void texelPointer(Context context, SpirvInstruction in) {
        Pointer image = context.pointer(in.operand(0));
        ImageType type = Images.type(context, image.layout().type());
        List<Value> place = place(
                type, LoadsAndStores.load(context, image, Coherence.PLAIN)[0], Images.integers(context, in.operand(1)));
        place.add(Constant.ZERO);
        place.add(context.word(in.operand(2)));
        context.defineParts(in, place.toArray(new Value[0]));
    }

    /** Lowers an atomic whose pointer is a texel's. */
    public static void atomic(Context context, SpirvInstruction in) {
        SpirvInstruction source = Images.source(context, in.operand(0));
        if (source.opcode() != SpvOpImageTexelPointer) {
            throw context.invalid("needs the result of an OpImageTexelPointer");
        }
        ImageType type =
                Images.type(context, context.pointer(source.operand(0)).layout().type());
        Atomics.Request request = Atomics.request(context, in, SpvStorageClassImage);
        Operation.Atomic asked = request.operation();
        if (!type.storage() || asked.width() != type.texel().width()) {
            throw context.invalid("needs a storage image, and a value of its sampled type");
        }
        List<Value> operands = new ArrayList<>(List.of(context.values(source.resultId())));
        operands.addAll(request.operands());
        ImageOperation atomic = new ImageOperation.Atomic(type, asked.op(), asked.scope(), asked.semantics());
        List<Type> results = List.of(request.operands().getFirst().type());
        Atomics.finish(
                context, in, context.builder().values(atomic, results, operands).getFirst());
    }

    private static List<Value> place(Context context, SpirvInstruction in, ImageType type, ImageOperands optional) {
        Value[] coordinates = Images.integers(context, in.operand(1));
        if (context.module().typeOf(in.operand(0)) instanceof SpirvType.ImageType image
                && image.dim() == SpvDimSubpassData) {
            // An input attachment is read at the fragment's own place. Vulkan allows no offset from it.
            List<Type> types = List.of(Type.I32, Type.I32, Type.I32);
            coordinates = context.builder()
                    .values(new FragmentOperation.FramebufferPosition(), types, List.of())
                    .toArray(new Value[0]);
        }
        Value[] offsets = optional.offsets();
        for (int axis = 0; axis < type.dim().extents(); axis++) {
            coordinates[axis] = context.op(Op.IADD, coordinates[axis], offsets[axis]);
        }
        List<Value> place = place(type, Images.handle(context, in), coordinates);
        place.add(optional.integer(SpvImageOperandsLodMask));
        place.add(optional.integer(SpvImageOperandsSampleMask));
        return place;
    }

    /** Returns the operands up to the slice. */
    private static List<Value> place(ImageType type, Value handle, Value[] coordinates) {
        int extents = type.dim().extents();
        boolean sliced = type.arrayed() || type.dim() == Dim.CUBE || type.dim() == Dim.D3;
        return new ArrayList<>(List.of(
                handle,
                coordinates[0],
                extents > 1 ? coordinates[1] : Constant.ZERO,
                sliced ? coordinates[Math.min(extents, 2)] : Constant.ZERO));
    }
}
