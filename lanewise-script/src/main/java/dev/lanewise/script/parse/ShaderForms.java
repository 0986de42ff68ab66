package dev.lanewise.script.parse;

import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.report.Location;
import dev.lanewise.script.model.ShaderCode;

/** What the two languages' shader declarations have in common. */
final class ShaderForms {
    private static final String PASSTHROUGH = """
            #version 450
            layout(location = 0) in vec4 position; void main() { gl_Position = position; }
            """;

    private ShaderForms() {}

    /** Returns the vertex shader that hands its first attribute on. Its code lies on the line that declares it. */
    static ShaderCode passthrough(Location declared, String name) {
        SourceText source = new SourceText(declared.file(), Math.max(1, declared.line() - 1), PASSTHROUGH);
        return new ShaderCode(declared.line(), name, Stage.VERTEX, new ShaderCode.Text(Language.GLSL, source), null);
    }

    /** Returns the module that a text lists in hexadecimal: byte by byte as in Amber, or word by word. */
    static ShaderCode.Body hex(SourceText source) {
        Words words = new Words(source.file(), source.text(), source.firstLine());
        Numbers numbers = new Numbers();
        long all = 0;
        while (words.more()) {
            String word = words.next("a hexadecimal number");
            Long value = Numbers.integer(word.startsWith("0x") ? word : "0x" + word);
            if (value == null || value >>> 32 != 0) {
                throw words.unexpected("a hexadecimal number", word);
            }
            numbers.add(value);
            all |= value;
            words.accept(",");
        }
        long[] values = numbers.toArray();
        int width = all > 0xFF ? 4 : 1;
        byte[] bytes = new byte[values.length * width];
        for (int at = 0; at < bytes.length; at++) {
            bytes[at] = (byte) (values[at / width] >>> (8 * (at % width)));
        }
        return new ShaderCode.Binary(source.file(), bytes);
    }
}
