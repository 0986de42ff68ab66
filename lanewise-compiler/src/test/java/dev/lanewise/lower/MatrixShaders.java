package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.check.Checker;
import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.compiler.Validator;
import dev.lanewise.device.Arrangement;
import dev.lanewise.device.Device;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.List;

/** Builds shaders with cooperative matrices, and runs them on many devices. */
final class MatrixShaders {
    /** Invocations in a workgroup: one subgroup of the largest size. */
    static final int LANES = 128;

    private static final String HEAD = """
            #extension GL_KHR_cooperative_matrix : require
            #extension GL_KHR_memory_scope_semantics : require
            #extension GL_KHR_shader_subgroup_arithmetic : require
            #extension GL_EXT_shader_explicit_arithmetic_types : require
            #extension GL_EXT_bfloat16 : require
            #extension GL_EXT_float_e4m3 : require
            #extension GL_EXT_float_e5m2 : require
            #extension GL_EXT_buffer_reference : require
            #define A(type, m, k) coopmat<type, gl_ScopeSubgroup, m, k, gl_MatrixUseA>
            #define B(type, k, n) coopmat<type, gl_ScopeSubgroup, k, n, gl_MatrixUseB>
            #define C(type, m, n) coopmat<type, gl_ScopeSubgroup, m, n, gl_MatrixUseAccumulator>
            #define BY_ROW gl_CooperativeMatrixLayoutRowMajor
            #define BY_COLUMN gl_CooperativeMatrixLayoutColumnMajor
            layout(local_size_x = 128) in;
            """;

    private MatrixShaders() {}

    static ComputePipeline pipeline(String text) {
        SpirvModule module = Shaders.glsl(HEAD + text);
        assertEquals(List.of(), Validator.validate(module, ValidationOptions.DEFAULT));
        return new ComputePipeline(Shaders.lower(module), SubgroupControl.NONE);
    }

    /** Returns every arrangement at every subgroup size. */
    static List<Device> devices() {
        List<Device> devices = new ArrayList<>();
        for (int size = 1; size <= LANES; size *= 2) {
            for (Arrangement arrangement : Arrangement.values()) {
                devices.add(Device.DEFAULT.withSubgroupSize(size).withArrangement(arrangement));
            }
        }
        return devices;
    }

    /**
     * Requires that the last buffer end up as expected on every device. Checks get other instructions, so a few devices
     * also run with them, and must have no finding.
     */
    static void assertEverywhere(ComputePipeline pipeline, Storage expected, Storage... inputs) {
        int number = 0;
        for (Device device : devices()) {
            Settings settings = Settings.DEFAULT.withDevice(device).withThreads(1);
            assertArrayEquals(
                    expected.toBytes(),
                    run(pipeline, settings, expected.size(), inputs).toBytes(),
                    device.flags());
            if (number++ % 3 == 1 && device.subgroupSize() >= 16) {
                Checker checker = new Checker();
                assertArrayEquals(
                        expected.toBytes(),
                        run(pipeline, settings.withObserver(checker), expected.size(), inputs)
                                .toBytes(),
                        "checked, " + device);
                assertEquals(List.of(), checker.findings(), device.flags());
            }
        }
    }

    /** Runs a workgroup, and returns the buffer of zeros that it had after its inputs. */
    static Storage run(ComputePipeline pipeline, Settings settings, int bytes, Storage... inputs) {
        Bindings bindings = new Bindings();
        for (int n = 0; n < inputs.length; n++) {
            bindings.bind(0, n, inputs[n]);
        }
        Storage output = new Storage(bytes);
        if (pipeline.shader().pushConstants() != null) {
            long address = bindings.addressOf(inputs[0]);
            bindings.push(Storage.of((int) address, (int) (address >> 32)));
        }
        pipeline.dispatch(bindings.bind(0, inputs.length, output), Dim3.ONE, Dim3.ZERO, settings);
        return output;
    }
}
