package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What lowering tells users and observers about a shader, and what it takes from them. */
class InterfaceTest {
    private static final SpirvModule SPECIALIZED = Shaders.glsl("""
            layout(local_size_x_id = 0, local_size_y = 2) in;
            layout(constant_id = 0) const uint WIDTH = 1;
            layout(constant_id = 1) const int STEP = -3;
            layout(constant_id = 2) const float SCALE = 0.5;
            layout(constant_id = 3) const bool NEGATE = false;
            const int LENGTH = NEGATE ? STEP * STEP + 1 : 2;
            layout(binding = 0) buffer Data { int words[]; } data;
            layout(binding = 1, set = 2) uniform Unused { int unused; };
            void main() {
                int sized[LENGTH];
                if (gl_LocalInvocationIndex == 0) {
                    data.words[0] = sized.length();
                    data.words[1] = int(SCALE * gl_WorkGroupSize.x * WIDTH);
                }
            }""");

    @Test
    void constantsAreSetByIdByNameOrByBits() {
        Lowered shader = Shaders.lower(
                SPECIALIZED,
                Specialization.NONE
                        .with("WIDTH", "4")
                        .with("3", "true")
                        .withBits(2, Float.floatToIntBits(2.5f))
                        .withBits(99, 1));
        assertEquals(new Dim3(4, 2, 1), shader.workgroupSize());
        assertArrayEquals(new int[] {10, 40}, Shaders.results(shader, 0, 0));
        assertEquals(
                Set.of("0 WIDTH 4", "1 STEP -3", "2 SCALE 2.5", "3 NEGATE true"),
                Set.copyOf(shader.constants().stream()
                        .map(one -> one.id() + " " + one.name() + " " + one.text())
                        .toList()));
    }

    @ParameterizedTest
    @CsvSource({
        "HEIGHT, 1, 2 (SCALE)",
        "WIDTH, -1, unsigned 32-bit",
        "1, 2147483648, signed 32-bit",
        "NEGATE, 2, true or false",
        "SCALE, half, 32-bit float",
        "WIDTH, 4096, workgroup of 4096 x 2 x 1",
        "WIDTH, 0, empty workgroup"
    })
    void aWrongSpecializationIsExplained(String key, String value, String words) {
        String message = assertThrows(
                        LanewiseException.class, () -> Shaders.lower(SPECIALIZED, Specialization.NONE.with(key, value)))
                .getMessage();
        assertTrue(message.contains(words), message);
    }

    @Test
    void onlyWhatIsUsedIsListed() {
        Lowered shader = Shaders.lower(SPECIALIZED);
        assertEquals(
                List.of("LocalInvocationIndex"),
                shader.builtIns().stream().map(Names.BUILT_IN::of).toList());
        assertEquals(
                List.of("STORAGE_BUFFER 0:0 Data data"),
                shader.resources().stream()
                        .map(one -> one.kind() + " " + one.set() + ":" + one.binding() + " " + one.blockName() + " "
                                + one.name())
                        .toList());
    }

    @Test
    void notesNameIndicesAndAssignmentsAtTheirLines() {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                layout(binding = 0) buffer Data { uint n; vec2 points[]; } data;
                shared float tile[4][8];
                void main() {
                    vec2 local;
                    local.y = tile[1][data.n];
                    data.points[2].x = local.y;
                }"""));
        List<String> notes = new ArrayList<>();
        for (Instruction instruction : Nodes.instructions(shader.program().body())) {
            int line = instruction.origin().location().line();
            if (instruction.operation() instanceof Operation.Index index) {
                notes.add(line + " index " + index.name());
            } else if (instruction.operation() instanceof Operation.Assigned assigned) {
                notes.add(line + " assigned " + assigned.name());
            }
        }
        assertEquals(List.of("6 index tile[1]", "6 assigned local.y", "7 index data.points"), notes);
    }

    @ParameterizedTest
    @CsvSource({
        "'', '', -1, true",
        "'', coherent, 1, true",
        "#pragma use_vulkan_memory_model, '', -1, false",
        "#pragma use_vulkan_memory_model, workgroupcoherent, 2, true",
        "#pragma use_vulkan_memory_model, nonprivate, -1, true"
    })
    void accessesCarryTheirCoherenceInBothMemoryModels(String pragma, String qualifier, int scope, boolean nonPrivate) {
        Lowered shader = Shaders.lower(Shaders.glsl("#extension GL_KHR_memory_scope_semantics : require\n" + pragma
                + "\nlayout(binding = 0) " + qualifier + " buffer Data { uint a, b; }; void main() { a = b; }"));
        Coherence wanted = new Coherence(scope, nonPrivate, false);
        assertEquals(
                List.of(new Operation.Load(4, wanted), new Operation.Store(4, wanted)),
                Nodes.instructions(shader.program().body()).stream()
                        .map(Instruction::operation)
                        .toList());
    }

    @Test
    void printfNamesTheInvocationThatCalledIt() {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                #extension GL_EXT_debug_printf : require
                layout(local_size_x = 2) in;
                void main() {
                    if (gl_LocalInvocationIndex == 1) debugPrintfEXT("%d and %.1v2f\\n", -int(gl_WorkGroupID.x), vec2(1, 2));
                }"""));
        List<String> lines = new ArrayList<>();
        Shaders.run(shader, 2, Settings.DEFAULT.withPrinter(lines::add));
        assertEquals(
                List.of(
                        "invocation (1,0,0) of workgroup (0,0,0): 0 and 1.0, 2.0",
                        "invocation (1,0,0) of workgroup (1,0,0): -1 and 1.0, 2.0"),
                lines);
    }
}
