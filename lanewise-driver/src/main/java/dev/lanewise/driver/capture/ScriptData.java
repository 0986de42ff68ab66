package dev.lanewise.driver.capture;

import dev.lanewise.compiler.Disassembler;
import dev.lanewise.driver.pipeline.ProgramModule;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.SpirvModule;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.zip.DeflaterOutputStream;

/** Spells bytes and shaders in a script. */
final class ScriptData {
    /** Buffers up to this many words are written as numbers that one can edit. */
    private static final int MAX_PLAIN_WORDS = 256;

    private static final int WORDS_PER_LINE = 16;

    /** Packed data past this many characters goes to files beside the script, whose own size is limited. */
    private static final int MAX_INLINE_CHARS = 24 << 20;

    private static final int BASE64_COLUMNS = 120;

    private final Path script;
    private long inlineChars;

    ScriptData(Path script) {
        this.script = script;
    }

    /** Returns the declaration of a buffer whose elements have this type and width. */
    String buffer(String name, String type, int width, byte[] bytes) throws IOException {
        return "BUFFER " + name + " DATA_TYPE " + type + " SIZE " + bytes.length / width + " "
                + (type.equals("uint32") && bytes.length <= 4 * MAX_PLAIN_WORDS ? plain(bytes) : packed(name, bytes));
    }

    private static String plain(byte[] bytes) {
        StringBuilder text = new StringBuilder("DATA");
        IntBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
        while (words.hasRemaining()) {
            text.append(words.position() % WORDS_PER_LINE == 0 ? "\n  " : " ")
                    .append(Integer.toUnsignedString(words.get()));
        }
        return text + "\nEND\n";
    }

    /** Returns what initialises a buffer or an image. */
    String packed(String name, byte[] bytes) throws IOException {
        String block = block(bytes);
        if (inlineChars + block.length() <= MAX_INLINE_CHARS) {
            inlineChars += block.length();
            return block;
        }
        String file = script.getFileName().toString().replace(".amber", "." + name + ".bin");
        Files.write(script.resolveSibling(file), bytes);
        return "FILE BINARY " + file + "\n";
    }

    private static String block(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed)) {
            out.write(bytes);
        }
        return "ZLIB-BASE64\n"
                + Base64.getMimeEncoder(BASE64_COLUMNS, new byte[] {'\n'}).encodeToString(packed.toByteArray())
                + "\nEND\n";
    }

    /** A module with lines keeps them. One without is written as assembly, so that findings are at lines of the script. */
    String shader(String stage, SpirvModule module) throws IOException {
        String head = "SHADER " + stage + " " + stage + " ";
        if (module.instructions().stream().allMatch(in -> ProgramModule.isInstruction(module.location(in)))) {
            try {
                String text = Disassembler.disassemble(module);
                if (text.lines().noneMatch(line -> line.contains("END"))) {
                    return head + "SPIRV-ASM TARGET_ENV spv1." + module.minorVersion() + "\n" + text.stripTrailing()
                            + "\nEND\n";
                }
            } catch (LanewiseException _) {
                // The binary serves.
            }
        }
        return head + "SPIRV-BIN " + block(Storage.of(module.words()).toBytes());
    }
}
