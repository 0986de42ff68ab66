package dev.lanewise.script.parse;

import dev.lanewise.image.Format;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Graphics;
import dev.lanewise.script.model.Scalar;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** VkScript's {@code [vertex data]} and {@code [indices]} sections. */
final class VkScriptVertices {
    private static final List<String> GL_TYPES =
            List.of("byte", "short", "int", "ubyte", "ushort", "uint", "half", "float", "double");
    private static final List<Scalar> GL_SCALARS = List.of(
            Scalar.INT8,
            Scalar.INT16,
            Scalar.INT32,
            Scalar.UINT8,
            Scalar.UINT16,
            Scalar.UINT32,
            Scalar.FLOAT16,
            Scalar.FLOAT,
            Scalar.DOUBLE);

    private record Column(int location, Format format, DataType type, Numbers values) {}

    private VkScriptVertices() {}

    /** Declares the buffer of indices, and returns its name. */
    static String indices(Words words, Buffers buffers) {
        int line = words.line();
        Numbers numbers = new Numbers();
        while (words.more()) {
            numbers.add(words.integer("an index", 0, 0xFFFF_FFFFL));
        }
        return buffers.put(line, "indices", DataType.of(Format.of("R32_UINT")), numbers.toArray())
                .name();
    }

    /** Declares a buffer for each column. */
    static void attributes(Words words, Buffers buffers, Map<Integer, Graphics.VertexData> attributes) {
        if (!words.more()) {
            return;
        }
        List<Column> columns = new ArrayList<>();
        while (words.moreOnLine()) {
            words.requireRoom(columns.size(), GraphicsDraft.MAX_LOCATION + 1, "columns");
            columns.add(column(words));
        }
        int line = words.line();
        while (words.more()) {
            for (Column column : columns) {
                for (int n = 0; n < column.type.fields().size(); n++) {
                    column.values.take(words, column.type);
                }
            }
            words.end();
        }
        for (Column column : columns) {
            String name = "vertex_data_" + column.location;
            buffers.put(line, name, column.type, column.values.toArray());
            attributes.put(
                    column.location,
                    new Graphics.VertexData(
                            column.location, name, column.format, 0, Graphics.WHOLE, column.type.size(), false, 1));
        }
    }

    private static Column column(Words words) {
        String what = "a column's header such as 0/R32G32_SFLOAT or 0/float/vec2";
        String header = words.next(what);
        String[] parts = header.split("/", -1);
        Long location = Numbers.integer(parts[0]);
        Format format =
                parts.length == 2 ? Format.find(parts[1]) : parts.length == 3 ? glFormat(parts[1], parts[2]) : null;
        if (format == null || location == null || location < 0 || location > GraphicsDraft.MAX_LOCATION) {
            throw words.unexpected(what, header);
        }
        return new Column(location.intValue(), format, TypeLayout.of(format), new Numbers());
    }

    private static @Nullable Format glFormat(String glType, String glslType) {
        TypeSyntax.Numeric shape = VkScriptBuffers.type(glslType);
        if (!GL_TYPES.contains(glType) || shape == null || shape.columns() > 1) {
            return null;
        }
        Scalar scalar = GL_SCALARS.get(GL_TYPES.indexOf(glType));
        return TypeLayout.format(scalar.numeric(), 8 * scalar.bytes(), shape.rows());
    }
}
