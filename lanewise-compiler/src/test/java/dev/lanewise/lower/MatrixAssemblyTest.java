package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.check.Checker;
import dev.lanewise.device.Device;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Kind;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What GLSL cannot say of cooperative matrices: 64-bit elements, untyped pointers and literal indices. */
class MatrixAssemblyTest {
    /** The body finds three 4 x 4 matrix types, and an untyped pointer to each of two buffers. */
    private static ComputePipeline pipeline(String element, String body) {
        return new ComputePipeline(
                Shaders.lower(Shaders.assembly(
                        """
                OpCapability Shader
                OpCapability Int64
                OpCapability Float64
                OpCapability VulkanMemoryModel
                OpCapability CooperativeMatrixKHR
                OpCapability UntypedPointersKHR
                OpExtension "SPV_KHR_cooperative_matrix"
                OpExtension "SPV_KHR_untyped_pointers"
                OpMemoryModel Logical Vulkan
                OpEntryPoint GLCompute %main "main" %given %result %id
                OpExecutionMode %main LocalSize 128 1 1
                OpDecorate %id BuiltIn SubgroupId
                OpDecorate %words ArrayStride 4
                OpDecorate %block Block
                OpMemberDecorate %block 0 Offset 0
                OpDecorate %given DescriptorSet 0
                OpDecorate %given Binding 0
                OpDecorate %result DescriptorSet 0
                OpDecorate %result Binding 1
                %void = OpTypeVoid
                %function = OpTypeFunction %void
                %bool = OpTypeBool
                %uint = OpTypeInt 32 0
                %element = ELEMENT
                %0 = OpConstant %uint 0
                %1 = OpConstant %uint 1
                %2 = OpConstant %uint 2
                %subgroup = OpConstant %uint 3
                %4 = OpConstant %uint 4
                %32 = OpConstant %uint 32
                %A = OpTypeCooperativeMatrixKHR %element %subgroup %4 %4 %0
                %B = OpTypeCooperativeMatrixKHR %element %subgroup %4 %4 %1
                %C = OpTypeCooperativeMatrixKHR %element %subgroup %4 %4 %2
                %words = OpTypeRuntimeArray %uint
                %block = OpTypeStruct %words
                %pointer = OpTypeUntypedPointerKHR StorageBuffer
                %toId = OpTypePointer Input %uint
                %id = OpVariable %toId Input
                %given = OpUntypedVariableKHR %pointer StorageBuffer %block
                %result = OpUntypedVariableKHR %pointer StorageBuffer %block
                %main = OpFunction %void None %function
                %start = OpLabel
                %own = OpLoad %uint %id
                %first = OpIEqual %bool %own %0
                OpSelectionMerge %end None
                OpBranchConditional %first %work %end
                %work = OpLabel
                BODY
                OpBranch %end
                %end = OpLabel
                OpReturn
                OpFunctionEnd
                """.replace("ELEMENT", element).replace("BODY", body).replaceAll("%(\\d)", "%n$1"))),
                SubgroupControl.NONE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"OpTypeFloat 64", "OpTypeInt 64 0"})
    void wideElementsThroughUntypedPointersWhoseStrideCountsBytes(String element) {
        ComputePipeline pipeline = pipeline(element, """
                %a = OpCooperativeMatrixLoadKHR %A %given %0 %32
                %b = OpCooperativeMatrixLoadKHR %B %given %1 %32
                %c = OpCooperativeMatrixLoadKHR %C %given %0 %32
                %d = OpCooperativeMatrixMulAddKHR %C %a %b %c
                OpCooperativeMatrixStoreKHR %result %d %0 %32""");
        Storage given = new Storage(128);
        SplittableRandom random = new SplittableRandom(1);
        for (int n = 0; n < 16; n++) {
            given.set(8 * n, 8, Double.doubleToLongBits(random.nextDouble()));
        }
        Storage expected = new Storage(128);
        for (int n = 0; n < 16; n++) {
            long sum = given.get(8 * n, 8);
            for (int k = 0; k < 4; k++) {
                long a = given.get(8 * (n / 4 * 4 + k), 8);
                long b = given.get(8 * (n % 4 * 4 + k), 8);
                sum = element.contains("Int")
                        ? sum + a * b
                        : Double.doubleToLongBits(Math.fma(
                                Double.longBitsToDouble(a), Double.longBitsToDouble(b), Double.longBitsToDouble(sum)));
            }
            expected.set(8 * n, 8, sum);
        }
        MatrixShaders.assertEverywhere(pipeline, expected, given);
    }

    @Test
    void aLiteralIndexIsOutOfBoundsOnlyWhereTheMatrixIsShorter() {
        ComputePipeline pipeline = pipeline("OpTypeInt 32 1", """
                %c = OpCooperativeMatrixLoadKHR %C %given %0 %32
                %second = OpCompositeExtract %element %c 1
                %d = OpCompositeInsert %C %second %c 0
                OpCooperativeMatrixStoreKHR %result %d %0 %32""");
        Storage given = Storage.of(IntStream.range(0, 32).toArray());
        for (int size : new int[] {8, 16}) {
            Checker checker = new Checker();
            Settings settings = Settings.DEFAULT
                    .withDevice(Device.DEFAULT.withSubgroupSize(size))
                    .withObserver(checker);
            assertEquals(
                    size == 8 ? 17 : 0,
                    MatrixShaders.run(pipeline, settings, 128, given).word(1));
            assertEquals(
                    size == 16, checker.findings().stream().anyMatch(finding -> finding.kind() == Kind.OUT_OF_BOUNDS));
        }
    }
}
