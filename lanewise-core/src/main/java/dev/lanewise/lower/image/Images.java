package dev.lanewise.lower.image;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageType;
import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The family of image instructions: their handles and queries here, the rest in {@link ImageAccesses} and {@link ImageSampling}. */
public final class Images {
    private Images() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpSampledImage -> context.define(in, handle(context, in), context.scalar(in.operand(1)));
            case SpvOpImage -> context.define(in, handle(context, in));
            case SpvOpImageRead, SpvOpImageFetch -> ImageAccesses.read(context, in);
            case SpvOpImageWrite -> ImageAccesses.write(context, in);
            case SpvOpImageTexelPointer -> ImageAccesses.texelPointer(context, in);
            case SpvOpImageQuerySize -> size(context, in, Constant.ZERO);
            case SpvOpImageQuerySizeLod -> size(context, in, context.word(in.operand(1)));
            case SpvOpImageQueryLevels ->
                context.define(in, query(context, in, Constant.ZERO).get(3));
            case SpvOpImageQuerySamples ->
                context.define(in, query(context, in, Constant.ZERO).get(4));
            default -> {
                return ImageSampling.lower(context, in);
            }
        }
        return true;
    }

    /** Returns the handle of the image in operand 0, which may be a sampled image. */
    static Value handle(Context context, SpirvInstruction in) {
        return context.values(in.operand(0))[0];
    }

    static ImageType typeOf(Context context, int id) {
        return type(context, context.module().typeOf(id));
    }

    static ImageType type(Context context, SpirvType declared) {
        SpirvType inner = declared instanceof SpirvType.SampledImageType sampled ? sampled.image() : declared;
        if (!(inner instanceof SpirvType.ImageType image)) {
            throw context.invalid("needs an image");
        }
        Dim dim = switch (image.dim()) {
            case SpvDim1D -> Dim.D1;
            case SpvDim2D, SpvDimSubpassData -> Dim.D2;
            case SpvDim3D -> Dim.D3;
            case SpvDimCube -> Dim.CUBE;
            case SpvDimBuffer -> Dim.BUFFER;
            default -> throw context.unsupported("tile images and rectangle images");
        };
        if (image.arrayed() && (dim == Dim.D3 || dim == Dim.BUFFER)) {
            throw context.invalid("uses an array of 3D images or texel buffers, which Vulkan does not have");
        }
        Type texel = switch (image.sampledType()) {
            case SpirvType.FloatType number when number.bits() == 32 -> Type.F32;
            case SpirvType.IntType number when number.bits() == 32 -> Type.I32;
            case SpirvType.IntType number when number.bits() == 64 -> Type.I64;
            default -> throw context.invalid("needs an image of 32-bit floats, or of 32 or 64-bit integers");
        };
        if (image.dim() == SpvDimSubpassData) {
            return new ImageType(dim, true, image.multisampled(), false, texel);
        }
        return new ImageType(dim, image.arrayed(), image.multisampled(), image.sampled() == 2, texel);
    }

    /** Returns the definition of an id, looking through copies. */
    public static SpirvInstruction source(Context context, int id) {
        SpirvInstruction source = context.module().definition(id);
        while (source.opcode() == SpvOpCopyObject) {
            context.spend(1);
            source = context.module().definition(source.operand(0));
        }
        return source;
    }

    /** Returns signed integers of any width as {@code I32}s. */
    static Value[] integers(Context context, int id) {
        Ints ints = Ints.ofValue(context, id);
        Value[] words = context.values(id).clone();
        for (int n = 0; n < words.length; n++) {
            words[n] = ints.toWord(words[n], true);
        }
        return words;
    }

    /** Adds an operation that gives a texel. */
    static List<Temp> texel(Context context, ImageOperation operation, List<Value> operands) {
        return context.builder()
                .values(operation, Collections.nCopies(4, operation.type().texel()), operands);
    }

    /** Defines a result as the first few of some values. */
    static void defineFirst(Context context, SpirvInstruction in, List<? extends Value> values) {
        context.define(in, values.subList(0, context.resultCount(in)).toArray(new Value[0]));
    }

    private static List<Temp> query(Context context, SpirvInstruction in, Value level) {
        ImageOperation query = new ImageOperation.Query(typeOf(context, in.operand(0)));
        return context.builder().values(query, Collections.nCopies(5, Type.I32), List.of(handle(context, in), level));
    }

    private static void size(Context context, SpirvInstruction in, Value level) {
        ImageType type = typeOf(context, in.operand(0));
        List<Temp> all = query(context, in, level);
        List<Value> size = new ArrayList<>(all.subList(0, type.dim().extents()));
        if (type.arrayed()) {
            size.add(context.op(Op.IDIV_U, all.get(2), Constant.i32(type.dim() == Dim.CUBE ? 6 : 1)));
        }
        defineFirst(context, in, size);
    }
}
