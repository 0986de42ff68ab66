package dev.lanewise.jit;

/** The members of {@code VectorOperators} that kernels use. */
enum Operator {
    ADD("Associative", "VECTOR_OP_ADD"),
    SUB("Binary", "VECTOR_OP_SUB"),
    MUL("Associative", "VECTOR_OP_MUL"),
    DIV("Binary", "VECTOR_OP_DIV"),
    AND("Associative", "VECTOR_OP_AND"),
    OR("Associative", "VECTOR_OP_OR"),
    XOR("Associative", "VECTOR_OP_XOR"),
    LSHL("Binary", "VECTOR_OP_LSHIFT"),
    ASHR("Binary", "VECTOR_OP_RSHIFT"),
    LSHR("Binary", "VECTOR_OP_URSHIFT"),
    MIN("Associative", "VECTOR_OP_MIN"),
    MAX("Associative", "VECTOR_OP_MAX"),
    UMIN("Associative", "VECTOR_OP_UMIN"),
    UMAX("Associative", "VECTOR_OP_UMAX"),
    ABS("Unary", "VECTOR_OP_ABS"),
    NEG("Unary", "VECTOR_OP_NEG"),
    SQRT("Unary", "VECTOR_OP_SQRT"),
    BIT_COUNT("Unary", "VECTOR_OP_BIT_COUNT"),
    LEADING_ZEROS_COUNT("Unary", "VECTOR_OP_LZ_COUNT"),
    TRAILING_ZEROS_COUNT("Unary", "VECTOR_OP_TZ_COUNT"),
    REVERSE("Unary", "VECTOR_OP_REVERSE"),
    FMA("Ternary", "VECTOR_OP_FMA"),
    EQ("Comparison", "BT_eq"),
    NE("Comparison", "BT_ne"),
    LT("Comparison", "BT_lt"),
    LE("Comparison", "BT_le"),
    ULT("Comparison", "BT_ult"),
    ULE("Comparison", "BT_ule"),
    I2F("Conversion", "VECTOR_OP_CAST"),
    F2I("Conversion", "VECTOR_OP_CAST");

    /** The interface that it is declared with. */
    final String kind;

    /** The constant that names it to {@linkplain Intrinsics an intrinsic}. */
    final String opcode;

    Operator(String kind, String opcode) {
        this.kind = kind;
        this.opcode = opcode;
    }

    boolean compares() {
        return kind.equals("Comparison");
    }

    boolean shifts() {
        return this == LSHL || this == ASHR || this == LSHR;
    }
}
