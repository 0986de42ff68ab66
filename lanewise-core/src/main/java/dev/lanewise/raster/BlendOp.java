package dev.lanewise.raster;

/** The core values of {@code VkBlendOp}. */
public enum BlendOp {
    ADD,
    SUBTRACT,
    REVERSE_SUBTRACT,
    MIN,
    MAX;

    float apply(float source, float sourceFactor, float stored, float storedFactor) {
        return switch (this) {
            case ADD -> source * sourceFactor + stored * storedFactor;
            case SUBTRACT -> source * sourceFactor - stored * storedFactor;
            case REVERSE_SUBTRACT -> stored * storedFactor - source * sourceFactor;
            case MIN -> Math.min(source, stored);
            case MAX -> Math.max(source, stored);
        };
    }
}
