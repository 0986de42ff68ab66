package dev.lanewise.lower.memory;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.Limits;
import dev.lanewise.lower.Resource;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.spirv.Decoration;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.ArrayType;
import dev.lanewise.spirv.SpirvType.ImageType;
import dev.lanewise.spirv.SpirvType.SampledImageType;
import dev.lanewise.spirv.SpirvType.SamplerType;
import dev.lanewise.spirv.SpirvType.StructType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The variables that a user binds: buffers, images, samplers and push constants. */
public final class Descriptors {
    private static final int SAMPLED_FOR_STORAGE = 2;

    private final Context context;
    private final List<Resource> resources = new ArrayList<>();
    private @Nullable Resource pushConstants;

    public Descriptors(Context context) {
        this.context = context;
    }

    /** Returns the descriptors that handles number. The view grows until lowering ends. */
    public List<Resource> resources() {
        return Collections.unmodifiableList(resources);
    }

    public @Nullable Resource pushConstants() {
        return pushConstants;
    }

    /** Records a variable and returns the pointer to it. */
    Pointer declare(int id, int storageClass, TypeLayout whole) {
        SpirvModule module = context.module();
        int arrays = 0;
        TypeLayout one = whole;
        for (; one.type() instanceof ArrayType && storageClass != SpvStorageClassPushConstant; one = one.element()) {
            arrays++;
        }
        int count = count(whole, arrays);
        if (count > Limits.MAX_DESCRIPTORS && arrays > 1) {
            throw context.overLimit(
                    "the length of an array of descriptor arrays", Integer.toString(Limits.MAX_DESCRIPTORS));
        }
        int qualifiers = Qualifiers.of(module, id, Decoration.WHOLE);
        Resource.Kind kind = kind(storageClass, one.type());
        Resource resource = new Resource(
                kind,
                module.decorationValue(id, SpvDecorationDescriptorSet, 0),
                module.decorationValue(id, SpvDecorationBinding, 0),
                count,
                module.name(id),
                one.type() instanceof StructType ? module.name(one.type().id()) : "",
                one.shape(),
                (int) Math.min(one.size(), Integer.MAX_VALUE),
                readOnly(kind, qualifiers, one),
                one.type(),
                context.builder().origin().location());
        Value handle = Constant.i32(register(resource, one));
        return Pointer.to(storageClass, whole, handle, resource.name(), qualifiers, arrays);
    }

    private int register(Resource resource, TypeLayout one) {
        if (resource.kind() == Resource.Kind.PUSH_CONSTANT) {
            pushConstants = resource;
            return context.memories().add(Memory.Simple.PUSH_CONSTANT, resource.name(), one.shape(), one.size());
        }
        resources.add(resource);
        if (!resource.isBuffer()) {
            return resources.size() - 1;
        }
        boolean uniform = resource.kind() == Resource.Kind.UNIFORM_BUFFER;
        Memory.Space space =
                new Memory.Buffer(resource.set(), resource.binding(), resource.count(), uniform, resource.readOnly());
        return context.memories().add(space, resource.name(), one.shape(), one.size());
    }

    /** Returns how many descriptors lie in the outer {@code arrays} levels of a layout; 0 for a runtime array. */
    static int count(TypeLayout layout, int arrays) {
        return arrays == 0
                ? 1
                : (int) Math.min((long) layout.length() * count(layout.element(), arrays - 1), Integer.MAX_VALUE);
    }

    /** Returns how many levels of a type, to which a pointer in a storage class points, are arrays of descriptors. */
    static int arrays(Context context, int storageClass, SpirvType type) {
        int levels = 0;
        SpirvType one = type;
        for (; one instanceof ArrayType array; one = array.element()) {
            levels++;
        }
        boolean block = context.module().decorated(one.id(), SpvDecorationBlock)
                || context.module().decorated(one.id(), SpvDecorationBufferBlock);
        boolean buffer = storageClass == SpvStorageClassUniform || storageClass == SpvStorageClassStorageBuffer;
        return storageClass == SpvStorageClassUniformConstant || (buffer && block) ? levels : 0;
    }

    /** Returns whether a pointer names a whole buffer, so that its neighbours are other descriptors. */
    static boolean isBlock(Context context, Pointer pointer) {
        return pointer.storageClass() == SpvStorageClassStorageBuffer
                && context.module().decorated(pointer.layout().type().id(), SpvDecorationBlock);
    }

    /** Returns the handles of the images and samplers that a pointer names. A combined one has the same handle twice. */
    static Value[] load(Context context, Pointer pointer) {
        Value[] handles = new Value[pointer.layout().cells().size()];
        int each = handles.length / Math.max(1, count(pointer.layout(), pointer.arrays()));
        for (int n = 0; n < handles.length; n++) {
            handles[n] = Pointer.withElement(context, pointer.base(), Constant.i32(n / Math.max(1, each)));
        }
        return handles;
    }

    private Resource.Kind kind(int storageClass, SpirvType type) {
        if (storageClass == SpvStorageClassPushConstant) {
            return Resource.Kind.PUSH_CONSTANT;
        }
        if (storageClass != SpvStorageClassUniformConstant) {
            return storageClass == SpvStorageClassStorageBuffer
                            || context.module().decorated(type.id(), SpvDecorationBufferBlock)
                    ? Resource.Kind.STORAGE_BUFFER
                    : Resource.Kind.UNIFORM_BUFFER;
        }
        if (type instanceof SampledImageType sampled) {
            return sampled.image().dim() == SpvDimBuffer
                    ? Resource.Kind.UNIFORM_TEXEL_BUFFER
                    : Resource.Kind.COMBINED_IMAGE_SAMPLER;
        }
        if (type instanceof ImageType image) {
            boolean storage = image.sampled() == SAMPLED_FOR_STORAGE;
            return switch (image.dim()) {
                case SpvDimBuffer -> storage ? Resource.Kind.STORAGE_TEXEL_BUFFER : Resource.Kind.UNIFORM_TEXEL_BUFFER;
                case SpvDimSubpassData -> Resource.Kind.INPUT_ATTACHMENT;
                default -> storage ? Resource.Kind.STORAGE_IMAGE : Resource.Kind.SAMPLED_IMAGE;
            };
        }
        if (!(type instanceof SamplerType)) {
            throw context.invalid("is a uniform outside a block, which Vulkan allows only for images and samplers");
        }
        return Resource.Kind.SAMPLER;
    }

    private static boolean readOnly(Resource.Kind kind, int qualifiers, TypeLayout layout) {
        int shared = layout.members().isEmpty() ? 0 : Qualifiers.NON_WRITABLE;
        for (TypeLayout.Member member : layout.members()) {
            shared &= member.qualifiers();
        }
        return ((qualifiers | shared) & Qualifiers.NON_WRITABLE) != 0
                || !(kind == Resource.Kind.STORAGE_BUFFER
                        || kind == Resource.Kind.STORAGE_IMAGE
                        || kind == Resource.Kind.STORAGE_TEXEL_BUFFER);
    }
}
