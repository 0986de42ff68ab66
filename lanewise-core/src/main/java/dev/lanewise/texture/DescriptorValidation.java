package dev.lanewise.texture;

import static org.lwjgl.util.spvc.Spv.SpvDim1D;
import static org.lwjgl.util.spvc.Spv.SpvDim3D;
import static org.lwjgl.util.spvc.Spv.SpvDimBuffer;
import static org.lwjgl.util.spvc.Spv.SpvDimCube;

import dev.lanewise.image.Channel;
import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.SpirvType;
import java.util.List;
import java.util.Locale;

/**
 * Whether descriptors fit what a shader declares, and the errors where they do not.
 *
 * @param element words for the place in an array, to follow the binding
 */
record DescriptorValidation(Resource resource, String element) {
    private static final String VALID = "VUID-vkCmdDispatch-None-08114";
    private static final String VIEW_TYPE = "VUID-vkCmdDispatch-viewType-07752";

    /** Returns the descriptors that the shader can reach. A last one that is unbound stands for all after it too. */
    List<Descriptor> enough(List<Descriptor> bound) {
        if (bound.isEmpty()) {
            throw error(VALID, "but nothing is bound there");
        }
        if (bound.size() < resource.count() && bound.getLast() != Descriptor.UNBOUND) {
            throw error(VALID, "in an array of " + resource.count() + ", but only " + bound.size() + " are bound");
        }
        return resource.count() == 0 || bound.size() < resource.count() ? bound : bound.subList(0, resource.count());
    }

    Surface surface(Descriptor descriptor) {
        SpirvType.ImageType type = resource.type() instanceof SpirvType.SampledImageType sampled
                ? sampled.image()
                : (SpirvType.ImageType) resource.type();
        Descriptor image = descriptor instanceof CombinedImageSampler both ? both.view() : descriptor;
        if (type.dim() == SpvDimBuffer && image instanceof TexelBuffer buffer) {
            format(type, buffer.format());
            return new Surface(buffer);
        }
        if (type.dim() != SpvDimBuffer && image instanceof ImageView view) {
            shape(type, view);
            if (type.sampled() == 2 && view.format().compression() != null) {
                throw error(VALID, "but the format there is " + view.format() + ", which can only be sampled");
            }
            return new Surface(view.withFormat(format(type, view.format())));
        }
        throw wrongKind(descriptor);
    }

    private void shape(SpirvType.ImageType type, ImageView view) {
        ImageShape shape = view.image().shape();
        int dimensions = type.dim() == SpvDim1D ? 1 : type.dim() == SpvDim3D ? 3 : 2;
        // Picture files are always 2D, so a single row passes for 1D.
        boolean row = dimensions == 1 && shape.dimensions() == 2 && shape.height() == 1;
        if (shape.dimensions() != dimensions && !row) {
            throw error(VIEW_TYPE, "in " + dimensions + "D, but the image there is " + shape.dimensions() + "D");
        }
        if (type.multisampled() != (shape.samples() > 1)) {
            String wanted = type.multisampled() ? "with several samples" : "with one sample";
            throw error(
                    "VUID-RuntimeSpirv-samples-0872" + (type.multisampled() ? 6 : 5),
                    wanted + ", but the image there has " + shape.samples());
        }
        if (type.dim() == SpvDimCube && (shape.width() != shape.height() || view.layers() % 6 != 0)) {
            throw error(
                    VIEW_TYPE,
                    "with six square layers to a cube, but the image there is " + shape + " with " + view.layers());
        }
    }

    /** Returns the format as the shader sees it: one that wants integers of depth and stencil gets the stencil. */
    private Format format(SpirvType.ImageType type, Format format) {
        boolean integers = type.sampledType() instanceof SpirvType.IntType;
        if (integers && format.has(Channel.STENCIL)) {
            return format.aspect(Channel.STENCIL);
        }
        if (integers != format.numeric().isInteger()) {
            throw error(
                    "VUID-vkCmdDispatch-format-07753",
                    "of " + (integers ? "integers" : "floats") + ", but the format there is " + format);
        }
        return format;
    }

    LanewiseException wrongKind(Descriptor descriptor) {
        String found = switch (descriptor) {
            case ImageView _ -> "an image without a sampler";
            case CombinedImageSampler _ -> "an image with a sampler";
            case Sampler _ -> "a sampler";
            case TexelBuffer _ -> "a texel buffer";
            case Descriptor.Unbound _ -> "no valid descriptor";
            default -> "a buffer";
        };
        return error(VALID, "but " + found + " is bound there");
    }

    private LanewiseException error(String rule, String problem) {
        String kind = resource.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ');
        String name = resource.name().isEmpty() ? "the shader" : "`" + resource.name() + "`";
        return new LanewiseException(List.of(Finding.error(
                        Kind.INPUT,
                        resource.location(),
                        name + " needs a " + kind + " at set " + resource.set() + ", binding " + resource.binding()
                                + element + (problem.startsWith("but") ? ", " : " ") + problem)
                .withRule(rule)));
    }
}
