/**
 * Runs SPIR-V compute shaders on the CPU. Load a {@link dev.lanewise.Shader}, and bind arrays to a
 * {@link dev.lanewise.Dispatch} of it:
 *
 * {@snippet :
 * int[] data = {1, 2, 3, 4};
 * Shader.load(Path.of("double.spv")).dispatch(1).bind(0, data).on(Device.DEFAULT.withSubgroupSize(8)).run();
 * }
 *
 * Bad input, an invalid or unsupported shader and a timeout all throw {@link dev.lanewise.report.LanewiseException}.
 */
package dev.lanewise;
