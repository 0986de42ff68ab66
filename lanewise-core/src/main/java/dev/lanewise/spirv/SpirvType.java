package dev.lanewise.spirv;

import java.util.List;

/** A declared type. Types share their parts, so compare and hash them by {@link #id}. */
public sealed interface SpirvType {
    /** The deepest nesting of types. SPIR-V allows structures 255 levels. */
    int MAX_DEPTH = 300;

    int id();

    /** {@code OpTypeVoid}. */
    record VoidType(int id) implements SpirvType {}

    /** {@code OpTypeBool}. */
    record BoolType(int id) implements SpirvType {}

    /** {@code OpTypeInt}. */
    record IntType(int id, int bits, boolean signed) implements SpirvType {}

    /** {@code encoding} is SPIR-V's number, such as that of bfloat16, or {@link #IEEE}. */
    record FloatType(int id, int bits, int encoding) implements SpirvType {
        public static final int IEEE = -1;

        public boolean ieee() {
            return encoding == IEEE;
        }
    }

    /** {@code count} is 0 for an {@code OpTypeVectorIdEXT}, whose operand 1 names a constant instead. */
    record VectorType(int id, SpirvType component, int count) implements SpirvType {}

    /** {@code OpTypeMatrix}, of {@code count} columns. */
    record MatrixType(int id, VectorType column, int count) implements SpirvType {}

    /** {@code lengthId} names a constant, perhaps a specialization constant; it is 0 for a runtime array. */
    record ArrayType(int id, SpirvType element, int lengthId) implements SpirvType {
        public boolean runtime() {
            return lengthId == 0;
        }
    }

    /** {@code OpTypeCooperativeMatrixKHR}. The ids name constants, perhaps specialization constants. */
    record CooperativeMatrixType(int id, SpirvType component, int scopeId, int rowsId, int columnsId, int useId)
            implements SpirvType {}

    /** {@code OpTypeStruct}. */
    record StructType(int id, List<SpirvType> members) implements SpirvType {}

    /** The pointee is an id because pointers may form cycles; it is 0 for an untyped pointer. */
    record PointerType(int id, int storageClass, int pointeeId) implements SpirvType {}

    /** {@code OpTypeImage}; the numbers are its operands. */
    record ImageType(
            int id,
            SpirvType sampledType,
            int dim,
            int depth,
            boolean arrayed,
            boolean multisampled,
            int sampled,
            int format)
            implements SpirvType {}

    /** {@code OpTypeSampler}. */
    record SamplerType(int id) implements SpirvType {}

    /** {@code OpTypeSampledImage}. */
    record SampledImageType(int id, ImageType image) implements SpirvType {}

    /** Any other type, such as a function's or a ray query's. */
    record OtherType(int id, int opcode) implements SpirvType {}
}
