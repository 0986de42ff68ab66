package dev.lanewise.script.parse;

import dev.lanewise.compiler.SourceText;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.Png;
import dev.lanewise.report.Location;
import dev.lanewise.script.model.Contents;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Limits;
import dev.lanewise.script.model.Scalar;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** AmberScript's {@code BUFFER} and {@code IMAGE} commands. */
final class AmberBuffers {
    private final Words words;
    private final AmberTypes types;
    private final SideFiles files;
    private final Buffers buffers;

    AmberBuffers(Words words, AmberTypes types, SideFiles files, Buffers buffers) {
        this.words = words;
        this.types = types;
        this.files = files;
        this.buffers = buffers;
    }

    void buffer() {
        int line = words.line();
        String name = buffers.takeNewName();
        if (words.oneOf("DATA_TYPE", "FORMAT").equals("FORMAT")) {
            formatted(line, name, AmberTypes.format(words));
            return;
        }
        DataType type = types.dataType();
        switch (words.oneOf("DATA", "SIZE", "WIDTH", "FILE")) {
            case "DATA" -> buffers.put(line, name, type, data(type));
            case "SIZE" -> {
                long elements = words.integer("a size", 0, Long.MAX_VALUE >> 31);
                initialized(line, name, type, elements, null);
            }
            case "WIDTH" -> {
                int width = words.positive("a width");
                words.expect("HEIGHT");
                ImageShape shape = ImageShape.of(width, words.positive("a height"));
                initialized(line, name, type, texels(type, shape), shape);
            }
            default -> file(line, name, type, 0, null);
        }
    }

    void image() {
        int line = words.line();
        String name = buffers.takeNewName();
        DataType type = words.oneOf("DATA_TYPE", "FORMAT").equals("FORMAT")
                ? DataType.of(AmberTypes.format(words))
                : types.dataType();
        ImageShape shape = shape(words, true);
        if (words.moreOnLine()) {
            initialized(line, name, type, texels(type, shape), shape);
        } else {
            buffers.put(line, name, type, texels(type, shape) * type.size(), shape, Contents.ZERO);
        }
    }

    private void formatted(int line, String name, Format format) {
        ImageShape shape = shape(words, false);
        if (words.accept("FILE")) {
            words.accept("PNG");
            png(line, name, DataType.of(format), shape);
        } else {
            buffers.put(line, name, DataType.of(format), 0, shape, Contents.ZERO);
        }
    }

    /** Takes an image's attributes, in any order. The width of a buffer that is not {@code sized} is 0. */
    static ImageShape shape(Words words, boolean sized) {
        Map<String, Integer> given = new HashMap<>();
        List<String> dimensions = List.of("DIM_1D", "DIM_2D", "DIM_3D");
        List<String> counts = sized
                ? List.of("MIP_LEVELS", "SAMPLES", "WIDTH", "HEIGHT", "DEPTH", "LAYERS")
                : List.of("MIP_LEVELS", "SAMPLES");
        int dimension = 2;
        while (counts.contains(words.peek()) || (sized && dimensions.contains(words.peek()))) {
            String word = words.next("an attribute");
            if (dimensions.contains(word)) {
                dimension = dimensions.indexOf(word) + 1;
            } else {
                given.put(word, words.positive("a number for " + word));
            }
        }
        for (String extent : List.of("WIDTH", "HEIGHT", "DEPTH").subList(0, sized ? dimension : 0)) {
            if (!given.containsKey(extent)) {
                throw words.unexpected(extent, words.next(extent));
            }
        }
        return new ImageShape(
                dimension,
                given.getOrDefault("WIDTH", 0),
                given.getOrDefault("HEIGHT", 1),
                given.getOrDefault("DEPTH", 1),
                given.getOrDefault("LAYERS", 1),
                given.getOrDefault("MIP_LEVELS", 1),
                given.getOrDefault("SAMPLES", 1));
    }

    private long texels(DataType type, ImageShape shape) {
        if (type.format() == null) {
            throw words.error("an image cannot hold " + type.name() + ", which is no format");
        }
        Image.bytes(type.format(), shape, words.location());
        return shape.texels(0);
    }

    private void initialized(int line, String name, DataType type, long elements, @Nullable ImageShape shape) {
        String initializer = words.oneOf("FILL", "SERIES_FROM", "DATA", "FILE", "ZLIB-BASE64");
        if (initializer.equals("FILE")) {
            file(line, name, type, elements, shape);
            return;
        }
        Contents contents = switch (initializer) {
            case "FILL" -> fill(type);
            case "SERIES_FROM" -> series(type);
            case "ZLIB-BASE64" -> new Contents.Bytes(PackedBytes.take(words, unpackedLimit(type, elements, shape)));
            default -> {
                long[] values = data(type);
                if (type.elements(values.length) != elements) {
                    throw words.error("expected " + elements * type.fields().size() + " values for " + Words.quote(name)
                            + ", found " + values.length);
                }
                yield new Contents.Values(values);
            }
        };
        buffers.put(line, name, type, elements * type.size(), shape, contents);
    }

    /** Packed data may fill every level of an image. */
    private int unpackedLimit(DataType type, long elements, @Nullable ImageShape shape) {
        Format format = type.format();
        long bytes =
                shape == null || format == null ? elements * type.size() : Image.bytes(format, shape, words.location());
        return (int) Math.min(bytes, Limits.bufferBytes());
    }

    private long[] data(DataType type) {
        int line = words.line();
        Numbers numbers = new Numbers();
        while (words.moreInBlock("DATA", line)) {
            numbers.take(words, type);
        }
        return numbers.toArray();
    }

    private Contents fill(DataType type) {
        Long integer = Numbers.integer(words.peek());
        double real = words.real("a value to fill with");
        long[] element = new long[type.fields().size()];
        for (int n = 0; n < element.length; n++) {
            Scalar scalar = type.field(n).scalar();
            element[n] = scalar.isFloat() ? scalar.encode(real) : scalar.wrap(integer == null ? (long) real : integer);
        }
        return new Contents.Fill(element);
    }

    private Contents series(DataType type) {
        Scalar scalar = type.field(0).scalar();
        for (DataType.Field field : type.fields()) {
            if (field.scalar().isFloat() != scalar.isFloat()) {
                throw words.error("SERIES_FROM needs a type of only integers or only floats");
            }
        }
        if (scalar.isFloat()) {
            double start = words.real("a first value");
            words.expect("INC_BY");
            return new Contents.FloatSeries(start, words.real("an increment"));
        }
        long start = Numbers.stored(words, Scalar.INT64);
        words.expect("INC_BY");
        return new Contents.IntegerSeries(start, Numbers.stored(words, Scalar.INT64));
    }

    /** A file that is longer than the size declared makes the buffer longer, as in Amber. */
    private void file(int line, String name, DataType type, long elements, @Nullable ImageShape shape) {
        // As in Amber, a picture needs no keyword.
        boolean picture = words.peek().toLowerCase(Locale.ROOT).contains(".png");
        String kind = picture ? "PNG" : words.oneOf("BINARY", "TEXT", "PNG");
        if (kind.equals("PNG")) {
            png(line, name, type, shape == null ? ImageShape.of(0, 0) : shape);
        } else if (kind.equals("BINARY")) {
            byte[] bytes = files.bytes(files.take());
            buffers.put(
                    line, name, type, Math.max(elements * type.size(), bytes.length), shape, new Contents.Bytes(bytes));
        } else {
            long[] values = textValues(files.text(files.take()), type);
            long size = Math.max(elements, type.elements(values.length)) * type.size();
            buffers.put(line, name, type, size, shape, new Contents.Values(values));
        }
    }

    private static long[] textValues(SourceText source, DataType type) {
        Words text = new Words(source.file(), source.text(), 1);
        Numbers numbers = new Numbers();
        while (text.more()) {
            numbers.take(text, type);
            if (text.accept(",") && !text.beforeBlank()) {
                throw text.error("a comma between digits may lie inside a number or between two: write decimal points,"
                        + " and a space between values");
            }
        }
        return numbers.toArray();
    }

    private void png(int line, String name, DataType type, ImageShape declared) {
        Format format = type.format();
        if (format == null) {
            throw words.error("a picture cannot be loaded as " + type.name() + ", which is no format");
        }
        Path file = files.take();
        Image picture = Png.decode(files.bytes(file), Location.of(file.toString()));
        if (format.bytes() != picture.format().bytes() || !isBytewise(format)) {
            picture = picture.converted(format, words.location());
        }
        ImageShape shape = picture.shape().withLevels(declared.levels());
        buffers.put(
                line, name, type, 0, shape, new Contents.Bytes(picture.storage().toBytes()));
    }

    /** Amber copies a picture's RGBA bytes into any format of four bytes, whatever they mean there. */
    private static boolean isBytewise(Format format) {
        return format.components().size() == 4 && format.components().getFirst().bits() == 8;
    }
}
