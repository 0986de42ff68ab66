package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.Decoration;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvModule;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads modules that the assembler made. */
class ReaderTest {
    private static final int[] WORDS = Shaders.assembly("""
            OpCapability Shader
            %debug = OpExtInstImport "NonSemantic.Shader.DebugInfo.100"
            OpMemoryModel Logical GLSL450
            OpEntryPoint GLCompute %main "größe"
            OpExecutionMode %main LocalSize 4 1 1
            %core = OpString "core.comp"
            %rich = OpString "rich.slang"
            %text = OpString "first "
            %more = OpString "second"
            OpSource GLSL 450 %core "one "
            OpSourceContinued "two"
            OpMemberName %Pair 1 "second"
            OpDecorate %group Offset 12
            %group = OpDecorationGroup
            OpGroupMemberDecorate %group %Pair 1
            %void = OpTypeVoid
            %uint = OpTypeInt 32 0
            %Pair = OpTypeStruct %uint %uint
            %nine = OpConstant %uint 9
            %pair = OpUndef %Pair
            %source = OpExtInst %void %debug DebugSource %rich %text
            %rest = OpExtInst %void %debug DebugSourceContinued %more
            %Main = OpTypeFunction %void
            %main = OpFunction %void None %Main
            %start = OpLabel
            OpLine %core 5 0
            %a = OpIAdd %uint %nine %nine
            OpNoLine
            %b = OpIAdd %uint %nine %nine
            %line = OpExtInst %void %debug DebugLine %source %nine %nine %nine %nine
            %c = OpIAdd %uint %nine %nine
            OpReturn
            OpFunctionEnd
            """).words();

    @Test
    void bothByteOrdersGiveTheSameModule() {
        for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
            SpirvModule module = SpirvModule.read(bytes(WORDS, order), "a.spv");
            assertArrayEquals(WORDS, module.words());
            assertEquals("größe", module.entryPoints().getFirst().name());
        }
    }

    @Test
    void linesAndSourcesComeFromBothKindsOfDebugInformation() {
        SpirvModule module = SpirvModule.read(bytes(WORDS, ByteOrder.LITTLE_ENDIAN), "a.spv");
        assertEquals(
                List.of("core.comp:5", "a.spv", "rich.slang:9"),
                module.instructions().stream()
                        .filter(in -> Names.OPCODE.of(in.opcode()).equals("OpIAdd"))
                        .map(in -> module.location(in).toString())
                        .toList());
        assertEquals(Map.of("core.comp", "one two", "rich.slang", "first second"), module.sources());
    }

    @Test
    void aGroupDecoratesOnlyTheMembersThatItLists() {
        SpirvModule module = SpirvModule.read(bytes(WORDS, ByteOrder.LITTLE_ENDIAN), "a.spv");
        int pair = module.globals().get(1).typeId();
        assertEquals("second", module.memberName(pair, 1));
        assertEquals(List.of(), module.decorations(pair, 0));
        assertEquals(
                List.of(12),
                module.decorations(pair, 1).stream().map(Decoration::value).toList());
    }

    @Test
    void everyTruncationIsADiagnostic() {
        byte[] whole = bytes(WORDS, ByteOrder.LITTLE_ENDIAN);
        for (int length = 0; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            String message = assertThrows(LanewiseException.class, () -> SpirvModule.read(cut, "a.spv"))
                    .getMessage();
            assertTrue(message.startsWith("a.spv") && message.contains("truncated"), message);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 7, magic number", "1, 0x10700, version 1.7", "3, -1, bound", "3, 4, bound", "5, 17, length 0"})
    void aDamagedWordIsExplained(int place, int word, String cause) {
        int[] words = WORDS.clone();
        words[place] = word;
        String message = assertThrows(
                        LanewiseException.class, () -> SpirvModule.read(bytes(words, ByteOrder.BIG_ENDIAN), "a.spv"))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    private static byte[] bytes(int[] words, ByteOrder order) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * words.length).order(order);
        bytes.asIntBuffer().put(words);
        return bytes.array();
    }
}
