package dev.lanewise.cli.run;

import dev.lanewise.cli.option.Values;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageShape;
import dev.lanewise.raster.Topology;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that say what a fragment shader draws. */
public final class DrawOptions {
    /** The frame, with the format of its attachments if one was given. */
    public record Size(int width, int height, @Nullable Format format) {}

    @Option(
            names = "--size",
            paramLabel = "WxH[:FORMAT]",
            converter = SizeReader.class,
            description = "The frame of a fragment shader. Its outputs are called color, color1 and so on.")
    public @Nullable Size size;

    @Option(
            names = "--vertex",
            paramLabel = "SHADER",
            description =
                    "Draw the primitives of this vertex shader, which has no attributes, and not the whole frame.")
    public @Nullable String vertexShader;

    @Option(
            names = "--vertices",
            paramLabel = "N",
            converter = Values.Positive.class,
            description = "How many vertices --vertex draws (default 3).")
    public int vertices = 3;

    @Option(
            names = "--instances",
            paramLabel = "N",
            converter = Values.Positive.class,
            description = "How many instances --vertex draws (default 1).")
    public int instances = 1;

    @Option(
            names = "--topology",
            paramLabel = "TOPOLOGY",
            converter = TopologyReader.class,
            description = "Of --vertex: triangle-list (default), triangle-strip, line-list, point-list and so on.")
    public Topology topology = Topology.TRIANGLE_LIST;

    /** The frame of a command that needs no {@code --size}. */
    public @Nullable Size fallback;

    Size frame(Location file) {
        Size frame = size != null ? size : fallback;
        if (frame == null) {
            throw LanewiseException.input(file, "say how many pixels to draw, as in --size 640x480");
        }
        return frame;
    }

    /** Reads {@code WIDTHxHEIGHT[:FORMAT]}. */
    public static final class SizeReader implements ITypeConverter<Size> {
        @Override
        public Size convert(String text) {
            Matcher size =
                    Pattern.compile("(\\d{1,9})[x,](\\d{1,9})(?::(\\w+))?").matcher(text);
            if (!size.matches()) {
                throw new TypeConversionException("'" + text + "' is not a size, such as 640x480");
            }
            int width = Integer.parseInt(size.group(1));
            int height = Integer.parseInt(size.group(2));
            if (Math.min(width, height) < 1 || Math.max(width, height) > ImageShape.MAX_EXTENT) {
                throw new TypeConversionException("width and height must be from 1 to " + ImageShape.MAX_EXTENT);
            }
            Format format = size.group(3) == null ? null : Format.find(size.group(3));
            if (format == null && size.group(3) != null) {
                throw new TypeConversionException(
                        "'" + size.group(3) + "' is not a format, such as R32G32B32A32_SFLOAT");
            }
            return new Size(width, height, format);
        }
    }

    /** Reads a topology in either case, with hyphens or underscores. */
    public static final class TopologyReader implements ITypeConverter<Topology> {
        @Override
        public Topology convert(String text) {
            for (Topology topology : Topology.values()) {
                if (topology.name().equals(text.replace('-', '_').toUpperCase(Locale.ROOT))) {
                    return topology;
                }
            }
            throw new TypeConversionException("'" + text + "' is not a topology, such as triangle-strip or point-list");
        }
    }
}
