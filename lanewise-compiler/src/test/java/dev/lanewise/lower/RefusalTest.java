package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.SpirvModule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Modules that cannot be lowered are refused quickly, in words that name the cause. */
class RefusalTest {
    private static final String START = """
            OpCapability Shader
            OpMemoryModel Logical GLSL450
            OpEntryPoint GLCompute %main "main"
            OpExecutionMode %main LocalSize 1 1 1
            %void = OpTypeVoid
            %bool = OpTypeBool
            %float = OpTypeFloat 32
            %true = OpConstantTrue %bool
            %one = OpConstant %float 1
            %Main = OpTypeFunction %void
            %main = OpFunction %void None %Main
            %start = OpLabel
            """;

    @ParameterizedTest
    @CsvSource({
        "%again = OpFunctionCall %void %main|OpReturn, INVALID, recursive",
        "OpBranch %start, INVALID, structured control flow",
        "OpBranchConditional %one %start %start, INVALID, not a boolean",
        "%sum = OpFAdd %float %one %true|OpReturn, INVALID, wrong type",
        "%sum = OpFAdd %float %one %sum|OpReturn, INVALID, has no value",
        "%part = OpCompositeExtract %float %one 3|OpReturn, INVALID, out of range",
        "OpEmitVertex|OpReturn, UNSUPPORTED, OpEmitVertex",
    })
    void aFaultyInstructionIsNamedAtItsLine(String body, Kind kind, String words) {
        Finding finding = refusal(Shaders.assembly(START + body.replace('|', '\n') + "\nOpFunctionEnd"), kind, words);
        assertEquals(13, finding.location().line());
    }

    @Test
    void anUnsupportedCapabilityIsNamed() {
        refusal(
                Shaders.assembly("OpCapability RayQueryKHR\n" + START + "OpReturn\nOpFunctionEnd"),
                Kind.UNSUPPORTED,
                "RayQueryKHR");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "shared float big[1000000]; void main() { big[0] = 1; } | workgroup (shared) memory",
                "void main() { float big[1000000]; big[0] = 1; } | private memory",
                "layout(local_size_x = 1024) in; void main() { float big[100000]; big[0] = 1; } | a workgroup's private memory",
                "layout(binding = 0) buffer B { float a[1000000], b[1000000]; }; void main() { a = b; } | scalars",
            })
    void oversizedMemoryIsRefused(String source, String words) {
        assertTrue(refusal(Shaders.glsl(source), Kind.INPUT, words).message().contains("limit"));
    }

    @Test
    void callsThatDoubleAtEveryLevelAreRefused() {
        StringBuilder source = new StringBuilder("shared uint n; void f0() { n++; }\n");
        for (int level = 1; level < 40; level++) {
            source.append("void f%d() { f%d(); f%<d(); }\n".formatted(level, level - 1));
        }
        refusal(Shaders.glsl(source + "void main() { f39(); }"), Kind.INPUT, "inlined");
    }

    @Test
    void nestingRunsUpToItsLimit() {
        assertArrayEquals(
                new int[] {Limits.MAX_NESTING}, Shaders.results(Shaders.lower(nested(Limits.MAX_NESTING)), 0));
        refusal(nested(Limits.MAX_NESTING + 1), Kind.INPUT, "nesting");
    }

    private static SpirvModule nested(int depth) {
        return Shaders.glsl("layout(binding = 0) buffer B { uint n; }; void main() { "
                + "if (n < 1000) { n++; ".repeat(depth) + "}".repeat(depth + 1));
    }

    private static Finding refusal(SpirvModule module, Kind kind, String words) {
        Finding finding = assertThrows(LanewiseException.class, () -> Shaders.lower(module))
                .findings()
                .getFirst();
        assertEquals(kind, finding.kind(), finding.message());
        assertTrue(finding.message().contains(words), finding.message());
        return finding;
    }
}
