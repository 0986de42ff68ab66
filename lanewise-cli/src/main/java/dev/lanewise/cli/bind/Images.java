package dev.lanewise.cli.bind;

import static org.lwjgl.util.spvc.Spv.SpvDim1D;
import static org.lwjgl.util.spvc.Spv.SpvDim3D;
import static org.lwjgl.util.spvc.Spv.SpvDimCube;

import dev.lanewise.cli.data.Data;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.compiler.TextFiles;
import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.image.Png;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Resource;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes the images of {@code --image}, in the format and of the kind that the shader declares. */
public final class Images {
    /** Vulkan's format for each of SPIR-V's image formats, from number 1 on. */
    private static final List<String> DECLARED = List.of("""
            R32G32B32A32_SFLOAT R16G16B16A16_SFLOAT R32_SFLOAT R8G8B8A8_UNORM R8G8B8A8_SNORM R32G32_SFLOAT \
            R16G16_SFLOAT B10G11R11_UFLOAT_PACK32 R16_SFLOAT R16G16B16A16_UNORM A2B10G10R10_UNORM_PACK32 R16G16_UNORM \
            R8G8_UNORM R16_UNORM R8_UNORM R16G16B16A16_SNORM R16G16_SNORM R8G8_SNORM R16_SNORM R8_SNORM \
            R32G32B32A32_SINT R16G16B16A16_SINT R8G8B8A8_SINT R32_SINT R32G32_SINT R16G16_SINT R8G8_SINT R16_SINT \
            R8_SINT R32G32B32A32_UINT R16G16B16A16_UINT R8G8B8A8_UINT R32_UINT A2B10G10R10_UINT_PACK32 R32G32_UINT \
            R16G16_UINT R8G8_UINT R16_UINT R8_UINT R64_UINT R64_SINT""".split(" ", -1));

    private static final Pattern BLANK = Pattern.compile("(\\d{1,9})[x,](\\d{1,9})(?:[x,](\\d{1,9}))?(?::(\\w+))?");
    private static final String VARIED = "varied:";
    private static final int CUBE_FACES = 6;

    private Images() {}

    /**
     * Reads a PNG file, or makes a blank image from {@code WIDTHxHEIGHT[xSLICES][:FORMAT]}, or noise from the same after
     * {@code varied:}.
     *
     * @param upwards whether a picture's last row is the image's first
     */
    static Image read(String text, @Nullable Resource resource, boolean upwards, long seed, Location option) {
        if (text.startsWith(VARIED)
                && BLANK.matcher(text.substring(VARIED.length())).matches()) {
            return varied(read(text.substring(VARIED.length()), resource, upwards, seed, option), seed, option);
        }
        SpirvType.ImageType type = resource == null ? null : typeOf(resource);
        if (type != null && type.multisampled()) {
            throw LanewiseException.unsupported(option, "a multisampled image from the command line; use a script");
        }
        Matcher blank = BLANK.matcher(text);
        if (!blank.matches()) {
            Location file = Location.of(text);
            Image picture = Png.decode(TextFiles.readBytes(Path.of(text), Image.MAX_BYTES), file);
            return fitted(upwards ? flipped(picture, file) : picture, type, file);
        }
        Format format = blank.group(4) == null ? format(type, "R8G8B8A8") : Format.find(blank.group(4));
        if (format == null) {
            throw LanewiseException.input(option, "'" + blank.group(4) + "' is not a format, such as R32_SFLOAT");
        }
        int slices = blank.group(3) != null ? Integer.parseInt(blank.group(3)) : isCube(type) ? CUBE_FACES : 1;
        int width = Integer.parseInt(blank.group(1));
        return Image.create(format, shape(type, width, Integer.parseInt(blank.group(2)), slices, option), option);
    }

    /** Integer channels stay below 16, as they are often indices. */
    private static Image varied(Image blank, long seed, Location option) {
        boolean integers = blank.format().numeric().isInteger();
        String channels = !integers ? "UNORM" : blank.format().numeric().isSigned() ? "SINT" : "UINT";
        Image noise = Image.create(Format.of("R8G8B8A8_" + channels), blank.shape(), option);
        SplittableRandom random = new SplittableRandom(seed);
        for (int texel = 0; texel < noise.storage().size() / 4; texel++) {
            noise.storage().setWord(texel, random.nextInt() & (integers ? 0x0F0F_0F0F : -1));
        }
        return noise.converted(blank.format(), option);
    }

    private static Image flipped(Image picture, Location file) {
        Image flipped = Image.create(picture.format(), picture.shape(), file);
        int row = picture.shape().width() * picture.format().bytes();
        for (int y = 0, last = picture.shape().height() - 1; y <= last; y++) {
            picture.storage().copyTo(y * row, flipped.storage(), (last - y) * row, row);
        }
        return flipped;
    }

    /** A cube's faces stand one below the other. An integer image gets the file's codes as they are. */
    private static Image fitted(Image picture, SpirvType.@Nullable ImageType type, Location file) {
        int slices = isCube(type) ? CUBE_FACES : 1;
        int width = picture.shape().width();
        if (isCube(type) && picture.shape().height() != CUBE_FACES * width) {
            throw LanewiseException.input(file, "a cube needs its six square faces one below the other");
        }
        String channels = picture.format().bytes() == 4 ? "R8G8B8A8" : "R16G16B16A16";
        Format wanted = format(type, channels);
        Format stored = wanted.numeric().isInteger() ? Format.of(channels + "_UINT") : picture.format();
        ImageShape shape = shape(type, width, picture.shape().height() / slices, slices, file);
        Image image = Image.over(picture.storage(), stored, shape, file);
        return stored.equals(wanted) ? image : image.converted(wanted, file);
    }

    private static ImageShape shape(
            SpirvType.@Nullable ImageType type, int width, int height, int slices, Location where) {
        if (type != null && type.dim() == SpvDim1D) {
            return ImageShape.of(width).withLayers(height);
        } else if (type != null && type.dim() == SpvDim3D) {
            return ImageShape.of(width, height, slices);
        } else if (isCube(type) && (width != height || slices % CUBE_FACES != 0)) {
            throw LanewiseException.input(where, "a cube needs six square faces");
        }
        return ImageShape.of(width, height).withLayers(slices);
    }

    private static boolean isCube(SpirvType.@Nullable ImageType type) {
        return type != null && type.dim() == SpvDimCube;
    }

    public static SpirvType.@Nullable ImageType typeOf(Resource resource) {
        if (resource.type() instanceof SpirvType.SampledImageType sampled) {
            return sampled.image();
        }
        return resource.type() instanceof SpirvType.ImageType image ? image : null;
    }

    /** Returns the declared format, or else these channels as integers or floats, whichever the shader reads. */
    static Format format(SpirvType.@Nullable ImageType type, String channels) {
        if (type != null && type.format() >= 1 && type.format() <= DECLARED.size()) {
            return Format.of(DECLARED.get(type.format() - 1));
        } else if (type != null && type.sampledType() instanceof SpirvType.IntType integer) {
            return Format.of(channels + (integer.signed() ? "_SINT" : "_UINT"));
        }
        return Format.of(channels + (channels.startsWith("R32") ? "_SFLOAT" : "_UNORM"));
    }

    /** Describes an image as an array of rows of texels, which is how it is printed and saved as numbers. */
    static Bound bound(String name, @Nullable Place place, @Nullable Resource resource, Image image) {
        ImageShape extent = image.shape();
        Shape texel = texel(image.format());
        int bytes = image.format().bytes();
        Shape row = new Shape.Sequence(Shape.Form.ARRAY, texel, extent.width(), bytes);
        Slots slots = Slots.of(new Shape.Sequence(Shape.Form.ARRAY, row, 0, extent.width() * bytes));
        List<Long> dimensions = new ArrayList<>(List.of((long) extent.height(), (long) extent.width()));
        if (extent.depth() * extent.layers() > 1) {
            dimensions.addFirst((long) extent.depth() * extent.layers());
        }
        if (texel instanceof Shape.Sequence vector) {
            dimensions.add((long) vector.length());
        }
        return new Bound(name, place, resource, new Data(image.storage(), null, dimensions, List.of()), slots, image);
    }

    /** Returns a texel as its stored numbers. A packed one is a single unsigned number. */
    static Shape texel(Format format) {
        Component first = format.components().getFirst();
        int count = format.components().size();
        if (format.packed() || first.bits() * count != 8 * format.bytes()) {
            return new Shape.Scalar(Shape.Numeric.UNSIGNED, 8 * format.bytes());
        }
        Shape.Numeric integer = first.numeric().isSigned() ? Shape.Numeric.SIGNED : Shape.Numeric.UNSIGNED;
        Shape scalar =
                new Shape.Scalar(first.numeric() == NumericFormat.SFLOAT ? Shape.Numeric.FLOAT : integer, first.bits());
        return count == 1 ? scalar : new Shape.Sequence(Shape.Form.VECTOR, scalar, count, first.bits() / 8);
    }
}
