package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import java.util.Arrays;
import java.util.List;

/**
 * A shader that applies one instruction to rows of operands. Types are spelt {@code u8} to {@code u64}, {@code f16} to
 * {@code f64}, and {@code bool}; values are their bits.
 *
 * @param header execution modes of {@code %main} and decorations of {@code %result}
 * @param operation an opcode, or {@code OpExtInst} and the name of a GLSL function
 */
record OneInstruction(String header, String result, String operation, String... operands) {
    private static final String TEMPLATE = """
            OpCapability Shader
            %glsl = OpExtInstImport "GLSL.std.450"
            OpMemoryModel Logical GLSL450
            OpEntryPoint GLCompute %main "main" %group %buffer
            OpExecutionMode %main LocalSize 1 1 1
            HEADER
            OpDecorate %group BuiltIn WorkgroupId
            OpDecorate %Row ArrayStride 8
            OpDecorate %Rows ArrayStride 32
            OpDecorate %Block Block
            OpMemberDecorate %Block 0 Offset 0
            OpDecorate %buffer Binding 0
            %void = OpTypeVoid
            %bool = OpTypeBool
            %u8 = OpTypeInt 8 0
            %u16 = OpTypeInt 16 0
            %u32 = OpTypeInt 32 0
            %u64 = OpTypeInt 64 0
            %f16 = OpTypeFloat 16
            %f32 = OpTypeFloat 32
            %f64 = OpTypeFloat 64
            %0 = OpConstant %u32 0
            %1 = OpConstant %u32 1
            %2 = OpConstant %u32 2
            %3 = OpConstant %u32 3
            %4 = OpConstant %u32 4
            %u32x3 = OpTypeVector %u32 3
            %Row = OpTypeArray %u64 %4
            %Rows = OpTypeRuntimeArray %Row
            %Block = OpTypeStruct %Rows
            %BlockPointer = OpTypePointer StorageBuffer %Block
            %CellPointer = OpTypePointer StorageBuffer %u64
            %InputPointer = OpTypePointer Input %u32x3
            %buffer = OpVariable %BlockPointer StorageBuffer
            %group = OpVariable %InputPointer Input
            %Main = OpTypeFunction %void
            %main = OpFunction %void None %Main
            %start = OpLabel
            %id = OpLoad %u32x3 %group
            %row = OpCompositeExtract %u32 %id 0
            BODY
            %out = OpAccessChain %CellPointer %buffer %0 %row %3
            %wide = OpUConvert %u64 %bits
            OpStore %out %wide
            OpReturn
            OpFunctionEnd
            """;

    /** Both the result and the operands, which spaces part, are hexadecimal. */
    void assertGives(String wanted, String row) {
        long[] bits = Arrays.stream(row.split(" ", -1))
                .mapToLong(text -> Long.parseUnsignedLong(text, 16))
                .toArray();
        assertEquals(wanted, Long.toHexString(apply(List.of(bits))[0]));
    }

    long[] apply(List<long[]> rows) {
        Storage buffer = new Storage(32 * rows.size());
        for (int row = 0; row < rows.size(); row++) {
            for (int n = 0; n < operands.length; n++) {
                buffer.set(32 * row + 8 * n, 8, rows.get(row)[n]);
            }
        }
        Shaders.run(Shaders.lower(Shaders.assembly(text())), rows.size(), Settings.DEFAULT.withThreads(1), buffer);
        long[] results = new long[rows.size()];
        Arrays.setAll(results, row -> buffer.get(32 * row + 24, 8));
        return results;
    }

    private String text() {
        StringBuilder body = new StringBuilder();
        StringBuilder arguments = new StringBuilder();
        for (int n = 0; n < operands.length; n++) {
            body.append("""
                    %atN = OpAccessChain %CellPointer %buffer %0 %row %N
                    %cellN = OpLoad %u64 %atN
                    %narrowN = OpUConvert %uBITS %cellN
                    %xN = OpBitcast %TYPE %narrowN
                    """.replace("N", "" + n)
                    .replace("BITS", operands[n].substring(1))
                    .replace("TYPE", operands[n]));
            arguments.append(" %x").append(n);
        }
        String[] parts = operation.split(" ", -1);
        body.append(
                "%result = " + parts[0] + " %" + result + (parts.length > 1 ? " %glsl " + parts[1] : "") + arguments);
        body.append(
                result.equals("bool")
                        ? "\n%bits = OpSelect %u32 %result %1 %0"
                        : "\n%bits = OpBitcast %u" + result.substring(1) + " %result");
        return TEMPLATE.replace("HEADER", header).replace("BODY", body);
    }
}
