package dev.lanewise.cli.kinds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The domains are those of SPIR-V, GLSL.std.450 and Vulkan's appendix on SPIR-V. */
class UndefinedArithmeticTest {
    @TempDir
    Path folder = Path.of("");

    private Checked check(String body) {
        return Checked.of(folder, "test --check", Checked.compute("", body, ""));
    }

    /** Each row has an undefined expression, how it is shown, and the nearest one that is defined. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            7 / i; 7 / 0; 7 / (i + 1)
            7u % u; 7 % 0; 7u % (u + 1)
            (i - 2147483647 - 1) / (i - 1); -2147483648 / -1; (i - 2147483647) / (i - 1)
            (i - 1) % 8; -1 % 8; i % 8
            5 % (i - 3); 5 % -3; -5 / (i - 3)
            int8_t(i - 1) % int8_t(3); -1 % 3; int8_t(i + 127) % int8_t(3)
            1u << (u + 32); 1 << 32; 1u << (u + 31)
            8 >> (i - 1); 8 >> -1; 8 >> i
            uint16_t(1) << (u + 16); 1 << 16; uint64_t(1) << (u + 63)
            uint(f - 1.0); uint(-1.0); uint(f - 0.99)
            int(f + 2147483648.0); int(2.1474836E9); int(f - 2147483648.0)
            int(f / f); int(NaN); int(f)
            uint8_t(f + 256.0); uint8_t(256.0); uint8_t(f + 255.9)
            mod(1.0, f); mod(1.0, 0.0); mod(-1.0, f + 2.0)
            pow(f - 2.0, 2.0); pow(-2.0, 2.0); pow(f, 2.0)
            pow(f, f); pow(0.0, 0.0); pow(f + 2.0, -1.0)
            sqrt(f - 1.0); sqrt(-1.0); sqrt(-f)
            sqrt(double(f) - 1.0); sqrt(-1.0); sqrt(double(f))
            sqrt(float16_t(f - 1.0)); sqrt(-1.0); sqrt(float16_t(f))
            inversesqrt(f); inversesqrt(0.0); 1.0 / f
            log(f); log(0.0); log(f + 1e-30)
            log2(f - 1.0); log2(-1.0); log2(f + 1.0)
            asin(f + 1.5); asin(1.5); asin(f + 1.0)
            acos(f - 1.5); acos(-1.5); acos(f - 1.0)
            atan(f, f); atan(0.0, 0.0); atan(f, f - 1.0)
            acosh(f); acosh(0.0); acosh(f + 1.0)
            atanh(f + 1.0); atanh(1.0); atanh(f + 0.5)
            normalize(vec2(f)).y; normalize(0.0, 0.0); normalize(vec2(f, 1.0)).x
            inverse(mat2(1.0, 2.0, f, f))[0].x; inverse(1.0, 2.0, 0.0, 0.0); inverse(mat2(f + 1.0))[0].x
            clamp(f, 1.0, f); clamp(0.0, 1.0, 0.0); clamp(1.0, f, f)
            clamp(5, i, -1); clamp(5, 0, -1); clamp(5u, u, 0xFFFFFFFFu)
            max(f / f, 1.0); max(NaN, 1.0); max(-1.0 / f, 1.0)
            ldexp(1.0, i + 128); ldexp(1.0, 128); ldexp(0.5, i + 128)
            bitfieldExtract(7u, i + 30, 3); bitfieldExtract(7, 30, 3); bitfieldExtract(7u, i + 32, 0)
            bitfieldInsert(1, 2, i - 1, 2); bitfieldInsert(1, 2, -1, 2); bitfieldInsert(1, 2, i, 32)
            subgroupBallotFindLSB(subgroupBallot(i == 1)); subgroupBallotFindLSB; subgroupBallotFindMSB(subgroupBallot(i == 0))
            subgroupBallotBitExtract(uvec4(u), u + 32); subgroupBallotBitExtract(32); subgroupBallotBitExtract(uvec4(u), u + 31)
            """)
    void reportsAnOperationWithItsOperands(String faulty, String shown, String sound) {
        Checked checked = check("float x = float(" + faulty + "); // here\nresults[me] = x + float(" + sound
                + ") * 0.5;\nresults[32 + me] = float(" + sound + ");");

        assertEquals(List.of("error undefined-arithmetic"), checked.findings());
        assertTrue(checked.first("message").startsWith("`" + shown + "` is undefined"), checked.first("message"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            float root = sqrt(f - 1.0); results[me] = f > 0.0 ? root : 0.0;
            results[me] = sqrt(vec2(f, f - 1.0)).x;
            results[me] = mix(0.0, log(f), f > 0.0);
            int q = 7 / i; if (i != 0 && q > 1) results[me] = 1.0;
            uint mask = (1u << (u + 32)) - 1u; results[me] = float(u + 32 >= 32 ? ~0u : mask);
            """)
    void isSilentWhereTheResultIsNotUsed(String body) {
        assertEquals(List.of(), check(body).findings());
    }

    @Test
    void reversedEdgesAreANote() {
        assertEquals(
                List.of("note undefined-arithmetic"),
                check("results[me] = smoothstep(1.0, f, 0.5); // here").findings());
    }

    @Test
    void maintenance8DefinesNegativeRemainders() {
        String script =
                "DEVICE_EXTENSION VK_KHR_maintenance8\n" + Checked.compute("", "results[me] = float((i - 1) % 3);", "");
        assertEquals(List.of(), Checked.of(folder, "test --check", script).findings());
    }

    @ParameterizedTest
    @CsvSource({
        "32, OpIAdd, NoSignedWrap, 2147483647, 1, true", "32, OpIAdd, NoUnsignedWrap, 2147483647, 1, false",
        "32, OpISub, NoUnsignedWrap, 0, 1, true", "32, OpIMul, NoSignedWrap, 65536, 32768, true",
        "64, OpIAdd, NoSignedWrap, 9223372036854775807, 1, true", "64, OpISub, NoSignedWrap, 0, 1, false",
        "64, OpISub, NoSignedWrap, 9223372036854775808, 1, true",
                "64, OpIMul, NoUnsignedWrap, 4294967296, 4294967296, true",
        "64, OpIMul, NoSignedWrap, 18446744073709551615, 2, false"
    })
    void holdsIntegersToTheirDecorations(
            int bits, String opcode, String decoration, String a, String b, boolean wraps) {
        String script = """
                SHADER compute shader SPIRV-ASM TARGET_ENV spv1.4
                OpCapability Shader
                OpCapability Int64
                OpMemoryModel Logical GLSL450
                OpEntryPoint GLCompute %main "main" %data
                OpExecutionMode %main LocalSize 1 1 1
                OpDecorate %block Block
                OpMemberDecorate %block 0 Offset 0
                OpDecorate %data DescriptorSet 0
                OpDecorate %data Binding 0
                OpDecorate %result DECORATION
                %void = OpTypeVoid
                %function = OpTypeFunction %void
                %int = OpTypeInt BITS 0
                %block = OpTypeStruct %int
                %pointer = OpTypePointer StorageBuffer %block
                %data = OpVariable %pointer StorageBuffer
                %a = OpConstant %int FIRST
                %b = OpConstant %int SECOND
                %main = OpFunction %void None %function
                %entry = OpLabel
                %result = OPCODE %int %a %b ; // here
                %whole = OpCompositeConstruct %block %result
                OpStore %data %whole
                OpReturn
                OpFunctionEnd
                END
                BUFFER data DATA_TYPE uint32 SIZE 2 FILL 0
                PIPELINE compute pipe
                  ATTACH shader
                  BIND BUFFER data AS storage DESCRIPTOR_SET 0 BINDING 0
                END
                RUN pipe 1 1 1
                """.replace("DECORATION", decoration)
                .replace("BITS", Integer.toString(bits))
                .replace("FIRST", a)
                .replace("SECOND", b)
                .replace("OPCODE", opcode);
        assertEquals(
                wraps ? List.of("error undefined-arithmetic") : List.of(),
                Checked.of(folder, "test --check", script).findings());
    }
}
