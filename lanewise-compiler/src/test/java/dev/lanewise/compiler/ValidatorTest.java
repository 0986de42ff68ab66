package dev.lanewise.compiler;

import static dev.lanewise.compiler.BuiltInTableTest.rules;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInFragCoord;
import static org.lwjgl.util.spvc.Spv.SpvDecorationBuiltIn;
import static org.lwjgl.util.spvc.Spv.SpvOpDecorate;

import dev.lanewise.compiler.ValidationOptions.Feature;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;
import org.junit.jupiter.api.Test;

class ValidatorTest {
    private static final String THREE_STAGES = """
            OpCapability Shader
            OpMemoryModel Logical GLSL450
            OpEntryPoint GLCompute %compute "compute" %index
            OpEntryPoint Vertex %guilty "guilty" %index
            OpEntryPoint Vertex %innocent "innocent"
            OpExecutionMode %compute LocalSize 1 1 1
            OpDecorate %group BuiltIn LocalInvocationIndex
            %group = OpDecorationGroup
            OpGroupDecorate %group %index
            %void = OpTypeVoid
            %fn = OpTypeFunction %void
            %uint = OpTypeInt 32 0
            %two = OpConstant %uint 2
            %zero = OpConstant %uint 0
            %pointer = OpTypePointer Input %uint
            %index = OpVariable %pointer Input
            %read = OpFunction %void None %fn %1 = OpLabel
            %value = OpLoad %uint %index
            OpReturn OpFunctionEnd
            %compute = OpFunction %void None %fn %2 = OpLabel %3 = OpFunctionCall %void %read OpReturn OpFunctionEnd
            %guilty = OpFunction %void None %fn %4 = OpLabel %5 = OpFunctionCall %void %read OpReturn OpFunctionEnd
            %innocent = OpFunction %void None %fn %6 = OpLabel
            OpReturn OpFunctionEnd
            """;
    private static final String WRONG_MODEL = "VUID-LocalInvocationIndex-LocalInvocationIndex-04284";

    private static List<Finding> validate(SpirvModule module) {
        return Validator.validate(module, ValidationOptions.DEFAULT);
    }

    private static void assertSays(String text, String... parts) {
        for (String part : parts) {
            assertTrue(text.contains(part), text);
        }
    }

    @Test
    void blamesOnlyTheEntryPointAtFaultThroughGroupsAndCalls() {
        List<Finding> findings = validate(Sample.assemble(THREE_STAGES));
        assertEquals(List.of(WRONG_MODEL), rules(findings));
        Finding finding = findings.getFirst();
        assertSays(finding.message(), "`index`", "entry point `guilty`)", "Vertex", "GLCompute");
        assertSays(finding.help(), "interfaces.html#" + WRONG_MODEL);
        assertEquals(new Location("a.spvasm", 18), finding.location());
        assertEquals(new Location("a.spvasm", 16), finding.related().getFirst().location());
    }

    @Test
    void followsAVariableThatIsReachedButNotListed() {
        List<Finding> findings = validate(Sample.assemble(THREE_STAGES.replace("\"guilty\" %index", "\"guilty\"")));
        assertEquals(WRONG_MODEL, findings.getFirst().rule());
        assertSays(findings.getLast().message(), "not listed");
    }

    @Test
    void reportsEveryBreachOnce() {
        List<Finding> findings = validate(Sample.assemble(THREE_STAGES
                .replace("Input %uint", "Input %float")
                .replace("OpLoad %uint", "OpLoad %float")
                .replace("%two =", "%float = OpTypeFloat 32 %two =")));
        assertEquals(List.of("VUID-LocalInvocationIndex-LocalInvocationIndex-04286", WRONG_MODEL), rules(findings));
        assertSays(
                findings.getFirst().message(),
                "`compute`, `guilty`",
                "is a 32-bit float, but must be a 32-bit integer");
    }

    @Test
    void aFaultyBuiltInHidesNoLaterError() {
        String text = THREE_STAGES.replace("%6 = OpLabel", "%6 = OpLabel OpControlBarrier %two %two %zero");
        List<Finding> findings = validate(Sample.assemble(text));
        assertEquals(2, findings.size(), findings::toString);
        assertEquals(WRONG_MODEL, findings.getFirst().rule());
        assertSays(findings.getLast().message(), "Workgroup");
        assertTrue(findings.getLast().rule().startsWith("VUID-StandaloneSpirv-"));
    }

    @Test
    void aGeneralErrorHasItsLineAndInstruction() {
        List<Finding> findings = validate(
                Sample.assemble(THREE_STAGES.replace("%6 = OpLabel", "%6 = OpLabel\n%sum = OpFAdd %uint %two %two")));
        assertEquals(new Location("a.spvasm", 23), findings.getLast().location());
        assertSays(findings.getLast().message(), "`%sum = OpFAdd %uint %two %two`");
    }

    @Test
    void withoutLinesAFindingNamesTheInstruction() {
        SpirvModule binary = Words.read(Sample.assemble(THREE_STAGES).words(), "a.spv");
        Finding finding = assertThrows(
                        LanewiseException.class, () -> Validator.requireValid(binary, ValidationOptions.DEFAULT))
                .findings()
                .getFirst();
        assertEquals(Location.of("a.spv"), finding.location());
        assertSays(finding.message(), "OpLoad");
    }

    @Test
    void quotesTheSourceThatAModuleEmbeds() {
        int[] words = ShaderLoaderTest.glsl(
                        ShaderLoaderTest.shader("", "data[0] = gl_LocalInvocationIndex;"), ShaderOptions.DEFAULT)
                .words();
        for (int at = Words.HEADER; at < words.length; at = Words.next(words, at)) {
            if (Words.opcode(words, at) == SpvOpDecorate && words[at + 2] == SpvDecorationBuiltIn) {
                words[at + 3] = SpvBuiltInFragCoord;
                break;
            }
        }
        Finding finding = validate(Words.read(words, "a.spv")).getFirst();
        assertEquals(new Location("a.comp", 5), finding.location());
        assertSays(finding.message(), "`gl_LocalInvocationIndex`");
        assertSays(finding.related().getLast().message(), "data[0] = gl_LocalInvocationIndex;");
    }

    @Test
    void layoutFeaturesAreOptionsThatAFindingNames() {
        String glsl = ShaderLoaderTest.shader(
                "#extension GL_EXT_scalar_block_layout : require\nlayout(binding = 1, scalar) buffer P { vec3 points[]; };",
                "points[0].x = 1.0;");
        SpirvModule compiled = ShaderLoaderTest.glsl(glsl, ShaderOptions.DEFAULT);
        assertEquals(List.of(), validate(compiled));
        SpirvModule stripped = ShaderLoader.load(
                Language.ASSEMBLY,
                new SourceText(
                        "a.spvasm",
                        1,
                        Disassembler.disassemble(compiled)
                                .replace("OpSourceExtension \"GL_EXT_scalar_block_layout\"", "")),
                ShaderOptions.DEFAULT);
        assertSays(validate(stripped).getFirst().help(), "--scalar-block-layout");
        assertEquals(
                List.of(), Validator.validate(stripped, ValidationOptions.DEFAULT.with(Feature.SCALAR_BLOCK_LAYOUT)));
    }

    @Test
    void aTargetLimitsTheVersion() {
        SpirvModule module = Sample.assemble(
                SpecifiedBuiltIn.named("FragCoord").in("Fragment").text());
        assertSays(
                Validator.validate(module, ValidationOptions.DEFAULT.withTarget(TargetEnv.VULKAN_1_1))
                        .getFirst()
                        .message(),
                "1.5");
    }

    @Test
    void clusterCullingGetsAWarningThatNamesTheConflict() {
        Sample sample =
                SpecifiedBuiltIn.named("LocalInvocationId").in("GLCompute").withModel(Sample.CLUSTER);
        List<Finding> findings = Validator.requireValid(Sample.assemble(sample.text()), ValidationOptions.DEFAULT);
        assertEquals(
                List.of(Severity.WARNING, Severity.NOTE),
                findings.stream().map(Finding::severity).toList());
        assertEquals(
                "VUID-LocalInvocationId-LocalInvocationId-04281",
                findings.getFirst().rule());
        assertSays(findings.getFirst().message(), "conflicts");
        assertTrue(rules(validate(Sample.assemble(sample.withType("uint").text())))
                .contains("VUID-LocalInvocationId-LocalInvocationId-04283"));
    }
}
