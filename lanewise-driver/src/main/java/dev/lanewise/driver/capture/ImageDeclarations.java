package dev.lanewise.driver.capture;

import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageLayout;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.NullImage;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.report.Location;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Words the {@code VIEW} and {@code SAMPLER} commands of a capture. Each thing is declared once. */
final class ImageDeclarations {
    private record Declared(String name, MemorySnapshot.Slice slice) {}

    private final CaptureScript script;
    private final Map<Descriptor, Declared> views = new HashMap<>();
    private final Map<Sampler, String> samplers = new HashMap<>();

    ImageDeclarations(CaptureScript script) {
        this.script = script;
    }

    /** Returns the command that binds some descriptors of one variable. */
    String bind(Resource resource, List<Descriptor> descriptors, boolean written) {
        String array = descriptors.size() == 1 ? " " : "_ARRAY ";
        String place = " DESCRIPTOR_SET " + resource.set() + " BINDING " + resource.binding();
        boolean onlySamplers = descriptors.stream().anyMatch(Sampler.class::isInstance);
        if (onlySamplers) {
            return "BIND SAMPLER" + array + each(descriptors, this::sampler) + place;
        }
        boolean combined = descriptors.stream().anyMatch(CombinedImageSampler.class::isInstance);
        return "BIND VIEW" + array + each(descriptors, descriptor -> view(descriptor, written))
                + (combined ? " SAMPLER " + each(descriptors, this::sampler) : "") + place;
    }

    private static String each(List<Descriptor> descriptors, Function<Descriptor, String> word) {
        return descriptors.stream().map(word).collect(Collectors.joining(" "));
    }

    /** Returns the name of an image view or a texel buffer. */
    String view(Descriptor descriptor, boolean written) {
        Descriptor viewed = descriptor instanceof CombinedImageSampler both ? both.view() : descriptor;
        Format format = viewed instanceof ImageView image
                ? image.format()
                : viewed instanceof TexelBuffer buffer ? buffer.format() : null;
        if (format == null) {
            return viewed == NullImage.INSTANCE ? "null" : "unbound";
        }
        Declared declared = views.get(viewed);
        if (declared == null) {
            declared = viewed instanceof ImageView image ? declare(image) : declare((TexelBuffer) viewed);
            views.put(viewed, declared);
        }
        if (written) {
            boolean floats = format.isColor() && format.numeric() == NumericFormat.SFLOAT;
            script.output(
                    declared.slice, floats ? format.components().getFirst().bits() / 8 : 0);
        }
        return declared.name;
    }

    private Declared declare(TexelBuffer buffer) {
        BufferRange range = buffer.range();
        return declare(
                range.storage().segment().asSlice(range.offset(), range.size()),
                buffer.format() + " TEXELS " + buffer.texels());
    }

    /** Keeps only the view's levels, and of one level only its layers. Those of several levels do not lie together. */
    private Declared declare(ImageView view) {
        Image image = view.image();
        boolean oneLevel = view.levels() == 1;
        ImageShape shape = new ImageShape(
                image.shape().dimensions(),
                view.width(0),
                view.height(0),
                image.shape().depth(view.baseLevel()),
                oneLevel ? view.layers() : image.shape().layers(),
                view.levels(),
                view.samples());
        Format format = view.format();
        StringBuilder words = new StringBuilder(format + " DIM_" + shape.dimensions() + "D WIDTH " + shape.width());
        words.append(shape.dimensions() > 1 ? " HEIGHT " + shape.height() : "")
                .append(shape.dimensions() > 2 ? " DEPTH " + shape.depth() : "");
        words.append(count("LAYERS", shape.layers()))
                .append(count("MIP_LEVELS", shape.levels()))
                .append(count("SAMPLES", shape.samples()));
        if (view.layers() < shape.layers()) {
            words.append(" BASE_LAYER " + view.baseLayer() + " LAYER_COUNT " + view.layers());
        }
        if (!format.isColor()
                && format.components().size() < image.format().components().size()) {
            words.append(" ASPECT ").append(word(format.components().getFirst().channel()));
        }
        for (int slot = 0; !view.swizzle().isIdentity() && slot < 4; slot++) {
            words.append(slot == 0 ? " SWIZZLE " : " ")
                    .append(word(view.swizzle().source(slot)));
        }
        int start = image.offset(view.baseLevel(), oneLevel ? view.baseLayer() : 0, 0, 0, 0);
        return declare(
                image.storage()
                        .segment()
                        .asSlice(
                                start,
                                ImageLayout.of(format, shape, Location.of("capture"))
                                        .bytes()),
                words.toString());
    }

    private Declared declare(MemorySegment bytes, String description) {
        String name = "view" + views.size();
        MemorySnapshot.Slice slice = script.memory(bytes);
        script.declare(() -> "VIEW " + name + " OF " + slice.buffer()
                + (slice.offset() == 0 ? "" : " OFFSET " + slice.offset()) + " FORMAT " + description);
        return new Declared(name, slice);
    }

    private static String count(String keyword, int count) {
        return count == 1 ? "" : " " + keyword + " " + count;
    }

    /** Returns the name of a descriptor's sampler. One that has none gets any. */
    private String sampler(Descriptor descriptor) {
        Sampler sampler = descriptor instanceof CombinedImageSampler both
                ? both.sampler()
                : descriptor instanceof Sampler alone ? alone : Sampler.NEAREST;
        String known = samplers.get(sampler);
        if (known != null) {
            return known;
        }
        String name = "sampler" + samplers.size();
        samplers.put(sampler, name);
        script.declare(() -> "SAMPLER " + name + options(sampler));
        return name;
    }

    private static String options(Sampler sampler) {
        Sampler.Filters filters = sampler.filters();
        Sampler.Addressing addressing = sampler.addressing();
        Sampler.Border border = addressing.border();
        Sampler.Lod lod = sampler.lod();
        CompareOp compare = sampler.compare();
        return " MAG_FILTER " + word(filters.mag()) + " MIN_FILTER " + word(filters.min()) + " MIPMAP_MODE "
                + word(filters.mipmap())
                + " ADDRESS_MODE_U " + word(addressing.u()) + " ADDRESS_MODE_V " + word(addressing.v())
                + " ADDRESS_MODE_W " + word(addressing.w())
                + " MIN_LOD " + finite(Math.min(lod.min(), lod.max())) + " MAX_LOD " + finite(lod.max())
                + (lod.bias() == 0 ? "" : " LOD_BIAS " + finite(lod.bias()))
                + (filters.maxAnisotropy() == 1 ? "" : " MAX_ANISOTROPY " + filters.maxAnisotropy())
                + (filters.reduction() == Sampler.Reduction.WEIGHTED_AVERAGE
                        ? ""
                        : " REDUCTION " + word(filters.reduction()))
                + (border.equals(Sampler.NEAREST.addressing().border())
                        ? ""
                        : " BORDER_COLOR custom " + number(border.red()) + " " + number(border.green()) + " "
                                + number(border.blue()) + " " + number(border.alpha()))
                + (addressing.unnormalized() ? " UNNORMALIZED_COORDS" : "")
                + (compare == null ? "" : " COMPARE on COMPARE_OP " + word(compare));
    }

    private static float finite(float value) {
        return Float.isNaN(value) ? 0 : Math.clamp(value, -Float.MAX_VALUE, Float.MAX_VALUE);
    }

    private static String number(double value) {
        return Double.isNaN(value) ? "nan" : Double.toString(value).replace("Infinity", "inf");
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
