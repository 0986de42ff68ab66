package dev.lanewise.texture;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowering;
import dev.lanewise.lower.Specialization;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;

/** Runs a few lines of GLSL on one 2x2 quad, and collects the numbers that its invocation 0 passes to {@code put}. */
final class Probe {
    private static final String FRAME = """
            #version 460
            #extension GL_NV_compute_shader_derivatives : require
            #extension GL_EXT_nonuniform_qualifier : require
            #extension GL_EXT_shader_atomic_float : require
            #extension GL_EXT_shader_image_int64 : require
            #extension GL_EXT_shader_explicit_arithmetic_types_int64 : require
            #extension GL_ARB_sparse_texture_clamp : require
            #extension GL_KHR_shader_subgroup_quad : require
            layout(local_size_x = 2, local_size_y = 2, derivative_group_quadsNV) in;
            layout(set = 1, binding = 0) buffer Out { float numbers[]; };
            #define id int(gl_LocalInvocationIndex)
            #define at vec2(gl_LocalInvocationID.xy)
            uint count = 0;
            void put(float v) { if (id == 0) numbers[count++] = v; }
            void put(vec2 v) { put(v.x); put(v.y); }
            void put(vec3 v) { put(v.xy); put(v.z); }
            void put(vec4 v) { put(v.xy); put(v.zw); }
            #define putEach(v) { float own = v; for (uint n = 0; n < 4; n++) put(subgroupQuadBroadcast(own, n)); }
            %s
            void main() { %s }
            """;

    private final StringBuilder declarations = new StringBuilder();
    private final Bindings bindings = new Bindings();
    private int binding;

    /** Returns an image whose first component counts up from 0 in the order of memory. */
    static Image counting(String format, ImageShape shape) {
        Image image = Image.create(Format.of(format), shape, Location.of("test"));
        int bytes = image.format().bytes();
        for (int n = 0; n < image.storage().size() / bytes; n++) {
            image.format().write(image.storage(), n * bytes, new float[] {n, 0, 0, 0});
        }
        return image;
    }

    /** Declares the next binding, as in {@code "uniform sampler2D t"}. */
    Probe with(String declaration, Descriptor... elements) {
        declarations.append("layout(binding = %d) %s;\n".formatted(binding, declaration));
        bindings.bind(0, binding++, List.of(elements));
        return this;
    }

    Probe function(String definition) {
        declarations.append(definition);
        return this;
    }

    void expect(String body, double... expected) {
        SpirvModule module = ShaderLoader.load(
                Language.GLSL,
                new SourceText("probe.comp", 1, FRAME.formatted(declarations, body)),
                ShaderOptions.DEFAULT.withStage(Stage.COMPUTE));
        Storage output = new Storage(4 * expected.length);
        new ComputePipeline(
                        Lowering.lower(module, module.entryPoints().getFirst(), Specialization.NONE),
                        SubgroupControl.NONE)
                .dispatch(bindings.bind(1, 0, output), Dim3.ONE, Dim3.ZERO, Settings.DEFAULT);
        double[] actual = new double[expected.length];
        for (int n = 0; n < actual.length; n++) {
            actual[n] = Float.intBitsToFloat((int) output.get(4 * n, 4));
        }
        assertArrayEquals(expected, actual, 1e-4, body);
    }
}
