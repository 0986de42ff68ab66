package dev.lanewise.script.run;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.device.Device;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.script.Samples;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.StringJoiner;

/** A small AmberScript that draws into a float frame, and may write to the 64 words of the buffer {@code data}. */
final class Scene {
    private static final String PRELUDE = """
            #version 460
            #extension GL_KHR_shader_subgroup_arithmetic : enable
            #extension GL_KHR_shader_subgroup_ballot : enable
            #extension GL_KHR_shader_subgroup_quad : enable
            #extension GL_EXT_shader_explicit_arithmetic_types : enable
            #extension GL_EXT_shader_16bit_storage : enable
            """;
    private static final String DATA = "layout(binding = 0) buffer Data { int data[]; };\n";

    private final int width;
    private final int height;
    private final String fragment;
    private String vertex = "layout(location = 0) in vec4 at; void main() { gl_Position = at; }";
    private String declarations = "";
    private String state = "";
    private String commands;
    private int samples = 1;
    private Settings settings = Settings.DEFAULT;

    /** Takes the fragment shader's declarations and {@code main}; it has an output {@code color}. */
    Scene(int width, int height, String fragment) {
        this.width = width;
        this.height = height;
        this.fragment = fragment;
        this.commands = "RUN p DRAW_RECT POS 0 0 SIZE " + width + " " + height;
    }

    Scene vertex(String source) {
        vertex = source;
        return this;
    }

    /** Draws one triangle that covers the frame, with more declarations and statements in the vertex shader. */
    Scene covered(String outputs, String statements) {
        return vertex(outputs + "void main() { vec2 uv = vec2(gl_VertexIndex & 2, (gl_VertexIndex & 1) * 2);"
                        + "gl_Position = vec4(2 * uv - 1, 0, 1); " + statements + " }")
                .run("RUN p DRAW_ARRAY AS TRIANGLE_LIST START_IDX 0 COUNT 3");
    }

    Scene declare(String buffers) {
        declarations = buffers;
        return this;
    }

    Scene state(String lines) {
        state = lines;
        return this;
    }

    Scene run(String lines) {
        commands = lines;
        return this;
    }

    /** Multisamples; the frame is then the resolved one. */
    Scene samples(int count) {
        samples = count;
        return this;
    }

    Scene on(Device device) {
        return with(settings.withDevice(device));
    }

    Scene with(Settings changed) {
        settings = changed;
        return this;
    }

    Outcome outcome() {
        String image = " FORMAT R32G32B32A32_SFLOAT DIM_2D WIDTH " + width + " HEIGHT " + height;
        String attachments = samples == 1
                ? "BIND BUFFER frame AS color LOCATION 0"
                : "BIND BUFFER samples AS color LOCATION 0\nBIND BUFFER frame AS resolve";
        String script = String.join(
                "\n",
                "SHADER vertex v GLSL TARGET_ENV spv1.3\n" + PRELUDE + DATA + vertex + "\nEND",
                "SHADER fragment f GLSL TARGET_ENV spv1.3\n" + PRELUDE
                        + "#extension GL_EXT_demote_to_helper_invocation : enable\n"
                        + "#extension GL_ARB_shader_stencil_export : enable\n" + DATA
                        + "layout(location = 0) out vec4 color;\n" + fragment + "\nEND",
                "BUFFER data DATA_TYPE int32 SIZE 64 FILL 0",
                "IMAGE frame" + image,
                "IMAGE samples" + image + " SAMPLES " + samples,
                declarations,
                "PIPELINE graphics p\nATTACH v\nATTACH f\nFRAMEBUFFER_SIZE " + width + " " + height,
                "BIND BUFFER data AS storage DESCRIPTOR_SET 0 BINDING 0",
                attachments,
                state,
                "END",
                commands,
                "");
        return CompiledScript.of(Samples.amber(script), true).run(settings);
    }

    /** Returns the words of a buffer after a run without findings. */
    int[] words(String buffer) {
        Outcome outcome = outcome();
        assertEquals(List.<Finding>of(), outcome.findings());
        return outcome.resources().storage(buffer).toInts();
    }

    /** Returns the frame's red, to three places, with a slash between rows. */
    String red() {
        int[] words = words("frame");
        StringJoiner rows = new StringJoiner(" / ");
        for (int y = 0; y < height; y++) {
            StringJoiner row = new StringJoiner(" ");
            for (int x = 0; x < width; x++) {
                BigDecimal value = BigDecimal.valueOf(Float.intBitsToFloat(words[4 * (y * width + x)]));
                row.add(value.setScale(3, RoundingMode.HALF_UP)
                        .stripTrailingZeros()
                        .toPlainString());
            }
            rows.add(row.toString());
        }
        return rows.toString();
    }
}
