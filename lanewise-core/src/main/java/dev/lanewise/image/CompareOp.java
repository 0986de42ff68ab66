package dev.lanewise.image;

/** {@code VkCompareOp}, in its order. */
public enum CompareOp {
    NEVER,
    LESS,
    EQUAL,
    LESS_OR_EQUAL,
    GREATER,
    NOT_EQUAL,
    GREATER_OR_EQUAL,
    ALWAYS;

    /** Returns whether {@code reference} stands in this relation to {@code stored}. */
    public boolean test(double reference, double stored) {
        return switch (this) {
            case NEVER -> false;
            case LESS -> reference < stored;
            case EQUAL -> reference == stored;
            case LESS_OR_EQUAL -> reference <= stored;
            case GREATER -> reference > stored;
            case NOT_EQUAL -> reference != stored;
            case GREATER_OR_EQUAL -> reference >= stored;
            case ALWAYS -> true;
        };
    }
}
