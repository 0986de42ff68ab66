package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.compiler.Validator;
import dev.lanewise.ir.Minifloat;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** bfloat16 and the 8-bit floats, against a search through every number of the format. */
class MinifloatsTest {
    private static final String HEAD = """
            #extension GL_EXT_bfloat16 : require
            #extension GL_EXT_float_e4m3 : require
            #extension GL_EXT_float_e5m2 : require
            #extension GL_EXT_shader_explicit_arithmetic_types : require
            layout(local_size_x = 64) in;
            layout(binding = 0) buffer Words { uint words[]; };
            """;

    /** The finite numbers from zero up, by their bits, from the fields as the specifications give them. */
    private static double[] magnitudes(Minifloat format) {
        return switch (format) {
            case BFLOAT16 ->
                IntStream.range(0, 0x7F80)
                        .mapToDouble(n -> Float.intBitsToFloat(n << 16))
                        .toArray();
            case E5M2 ->
                IntStream.range(0, 0x7C)
                        .mapToDouble(n -> Float.float16ToFloat((short) (n << 8)))
                        .toArray();
            case E4M3 ->
                IntStream.range(0, 0x7F)
                        .mapToDouble(n -> n < 8 ? n / 512.0 : Math.scalb(1 + n % 8 / 8.0, n / 8 - 7))
                        .toArray();
        };
    }

    /** {@code mode} is E for nearest even, or Z, P or N for a direction. The number after the largest stands for an overflow. */
    private static int rounded(double[] all, int signBit, double value, char mode, boolean saturate) {
        double magnitude = Math.abs(value);
        boolean negative = Math.copySign(1, value) < 0;
        int found = Arrays.binarySearch(all, magnitude);
        int below = found >= 0 ? found : -found - 2;
        double above = below + 1 < all.length ? all[below + 1] : 2 * all[below] - all[below - 1];
        double middle = (all[below] + above) / 2;
        boolean up = mode == 'E'
                ? magnitude > middle || (magnitude == middle && below % 2 == 1)
                : Double.isInfinite(value) || (found < 0 && mode == (negative ? 'N' : 'P'));
        return (negative ? signBit : 0) | Math.min(up ? below + 1 : below, all.length - (saturate ? 1 : 0));
    }

    /** Numbers of the format, the middles between them, their neighbours, and the extremes. */
    private static float[] samples(Minifloat format) {
        double[] all = magnitudes(format);
        List<Float> samples = new ArrayList<>(List.of(Float.POSITIVE_INFINITY, Float.MAX_VALUE, Float.MIN_VALUE));
        for (int n = all.length - 1; n >= 0; n -= all.length > 128 && n > 200 && n < all.length - 200 ? 97 : 1) {
            double step = n + 1 < all.length ? all[n + 1] - all[n] : all[n] - all[n - 1];
            for (float value : new float[] {(float) all[n], (float) (all[n] + step / 2)}) {
                samples.addAll(List.of(value, Math.nextUp(value), Math.nextDown(value)));
            }
        }
        float[] signed = new float[2 * samples.size()];
        for (int n = 0; n < signed.length; n++) {
            signed[n] = samples.get(n / 2) * (n % 2 == 0 ? 1 : -1);
        }
        return signed;
    }

    /** Runs an instruction from one type to another on each word, whose low bits are the operand. */
    private static int[] convert(Minifloat format, String instructions, String decoration, int... words) {
        String type = switch (format) {
            case BFLOAT16 -> "16 BFloat16KHR";
            case E4M3 -> "8 Float8E4M3EXT";
            case E5M2 -> "8 Float8E5M2EXT";
        };
        SpirvModule module = Shaders.assembly(
                """
                OpCapability Shader
                OpCapability Int8
                OpCapability Int16
                OpCapability Float64
                OpCapability BFloat16TypeKHR
                OpCapability Float8EXT
                OpExtension "SPV_KHR_bfloat16"
                OpExtension "SPV_EXT_float8"
                OpMemoryModel Logical GLSL450
                OpEntryPoint GLCompute %main "main" %id %data
                OpExecutionMode %main LocalSize 1 1 1
                OpDecorate %id BuiltIn GlobalInvocationId
                OpDecorate %words ArrayStride 4
                OpDecorate %block Block
                OpMemberDecorate %block 0 Offset 0
                OpDecorate %data DescriptorSet 0
                OpDecorate %data Binding 0
                DECORATION
                %void = OpTypeVoid
                %function = OpTypeFunction %void
                %uint = OpTypeInt 32 0
                %narrow = OpTypeInt BITS 0
                %float = OpTypeFloat 32
                %double = OpTypeFloat 64
                %mini = OpTypeFloat TYPE
                %uvec3 = OpTypeVector %uint 3
                %zero = OpConstant %uint 0
                %nudge = OpConstant %double 0x1.0000000001p0
                %words = OpTypeRuntimeArray %uint
                %block = OpTypeStruct %words
                %toBlock = OpTypePointer StorageBuffer %block
                %toWord = OpTypePointer StorageBuffer %uint
                %toId = OpTypePointer Input %uvec3
                %id = OpVariable %toId Input
                %data = OpVariable %toBlock StorageBuffer
                %main = OpFunction %void None %function
                %start = OpLabel
                %ids = OpLoad %uvec3 %id
                %x = OpCompositeExtract %uint %ids 0
                %place = OpAccessChain %toWord %data %zero %x
                %in = OpLoad %uint %place
                %single = OpBitcast %float %in
                INSTRUCTIONS
                OpStore %place %out
                OpReturn
                OpFunctionEnd
                """.replace("BITS", "" + format.bits()).replace("TYPE", type).replace("DECORATION", decoration).replace(
                        "INSTRUCTIONS",
                        instructions.contains("%out")
                                ? instructions
                                : instructions + "\n%bits = OpBitcast %narrow %result\n%out = OpUConvert %uint %bits"));
        Storage buffer = Storage.of(words);
        Shaders.run(Shaders.lower(module), words.length, Settings.DEFAULT, buffer);
        return buffer.toInts();
    }

    private static int[] bits(float[] values) {
        return IntStream.range(0, values.length)
                .map(n -> Float.floatToRawIntBits(values[n]))
                .toArray();
    }

    @ParameterizedTest
    @EnumSource
    void everyBitPatternWidensExactly(Minifloat format) {
        double[] all = magnitudes(format);
        int[] got =
                convert(format, """
                %bits = OpUConvert %narrow %in
                %value = OpBitcast %mini %bits
                %wide = OpFConvert %float %value
                %out = OpBitcast %uint %wide""", "", IntStream.range(0, 1 << format.bits()).toArray());
        for (int n = 0; n < got.length; n++) {
            int low = n % (got.length / 2);
            double magnitude = low < all.length
                    ? all[low]
                    : low == all.length && format != Minifloat.E4M3 ? Double.POSITIVE_INFINITY : Double.NaN;
            assertEquals(low == n ? magnitude : -magnitude, Float.intBitsToFloat(got[n]), "bits " + n);
            assertEquals(low == n ? magnitude : -magnitude, format.decode(n), "bits " + n);
        }
    }

    @ParameterizedTest
    @EnumSource
    void narrowingRoundsAsItsDecorationsSay(Minifloat format) {
        double[] all = magnitudes(format);
        float[] samples = samples(format);
        for (String mode : List.of("", "RTZ", "RTP", "RTN", format == Minifloat.BFLOAT16 ? "RTE" : "saturate")) {
            boolean saturate = mode.equals("saturate");
            String decoration = saturate
                    ? "OpDecorate %result SaturatedToLargestFloat8NormalConversionEXT"
                    : mode.isEmpty() ? "" : "OpDecorate %result FPRoundingMode " + mode;
            int[] got = convert(format, "%result = OpFConvert %mini %single", decoration, bits(samples));
            for (int n = 0; n < got.length; n++) {
                int expected = rounded(
                        all, format.signBit(), samples[n], mode.startsWith("RT") ? mode.charAt(2) : 'E', saturate);
                assertEquals(expected, got[n], mode + " of " + samples[n]);
                assertEquals(rounded(all, format.signBit(), samples[n], 'E', false), format.encode(samples[n]));
            }
            for (int nan : convert(format, "%result = OpFConvert %mini %single", decoration, 0x7F80_0001, -1)) {
                assertEquals(Double.NaN, format.decode(nan));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"E4M3", "E5M2"})
    void aDoubleIsRoundedOnce(Minifloat format) {
        float[] samples = samples(format);
        int[] got = convert(format, """
                %wide = OpFConvert %double %single
                %nudged = OpFMul %double %wide %nudge
                %result = OpFConvert %mini %nudged""", "", bits(samples));
        for (int n = 0; n < got.length; n++) {
            assertEquals(rounded(magnitudes(format), 0x80, samples[n] * 0x1.0000000001p0, 'E', false), got[n]);
        }
    }

    @ParameterizedTest
    @EnumSource
    void integersConvertBothWays(Minifloat format) {
        int[] given = IntStream.rangeClosed(-448, 448).toArray();
        double[] all = magnitudes(format);
        int[] got = convert(format, "%result = OpConvertSToF %mini %in\n%out = OpConvertFToS %uint %result", "", given);
        for (int n = 0; n < got.length; n++) {
            assertEquals(Integer.signum(given[n]) * all[rounded(all, 0, given[n], 'E', false)], got[n]);
        }
    }

    @Test
    void glslStoresSharesAndMultipliesThem() {
        SpirvModule module = Shaders.glsl(HEAD + """
                layout(binding = 1) buffer Narrow { bf16vec2 pair; floate4m3_t small; floate5m2_t wide; };
                shared bf16vec2 staged;
                void main() {
                    if (gl_LocalInvocationIndex != 0) return;
                    staged = pair;
                    words[0] = floatBitsToUint(float(dot(staged, bf16vec2(3.0, 0.5))));
                    words[1] = floatBitsToUint(float(small) + float(wide));
                    saturatedConvertEXT(small, float(words[2]));
                    wide = floate5m2_t(pair.y);
                }""");
        assertEquals(List.of(), Validator.validate(module, ValidationOptions.DEFAULT));
        Storage words = Storage.of(0, 0, 1000);
        // 1.5 and -8; 1.75; 0.25.
        Storage narrow = Storage.of(0xC100_3FC0, 0x34_3E);
        Shaders.run(Shaders.lower(module), 1, Settings.DEFAULT, words, narrow);
        assertArrayEquals(bits(new float[] {0.5f, 2}), Arrays.copyOf(words.toInts(), 2));
        assertEquals(0xC8_7E, narrow.word(1));
    }

    @Test
    void mixedDotProductsAccumulateInSinglePrecision() {
        SpirvModule module = Shaders.glsl(
                "#extension GL_EXT_spirv_intrinsics : require\n" + HEAD + """
                #define MIXED(capability, opcode) spirv_instruction(extensions = ["SPV_VALVE_mixed_float_dot_product"], capabilities = [capability], id = opcode)
                MIXED(6912, 6916) float halves(f16vec2 a, f16vec2 b, float c);
                MIXED(6913, 6917) float16_t narrow(f16vec2 a, f16vec2 b, float16_t c);
                MIXED(6914, 6916) float brains(bf16vec2 a, bf16vec2 b, float c);
                MIXED(6915, 6918) float bytes(fe4m3vec4 a, fe5m2vec4 b, float c);
                void main() {
                    if (gl_LocalInvocationIndex != 0) return;
                    float x = float(words[0]);
                    words[0] = uint(halves(f16vec2(x, 3), f16vec2(1024, 1), 2));
                    words[1] = uint(narrow(f16vec2(x, 3), f16vec2(2, 1), 2hf));
                    words[2] = uint(brains(bf16vec2(x, 3), bf16vec2(1024, 1), 2));
                    words[3] = uint(bytes(fe4m3vec4(x, 3, -1, 9), fe5m2vec4(1024, 1, 7, 2), 2));
                }""".replace("2hf", "float16_t(2)"));
        assertArrayEquals(
                new int[] {262149, 517, 262149, 262160}, Shaders.results(Shaders.lower(module), 256, 0, 0, 0));
    }
}
