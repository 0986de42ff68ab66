package dev.lanewise.device;

/** One thing that a GPU may do to floats, where the shader's decorations and execution modes allow it. */
public enum Precision {
    /** Every operation has the full width of its type, denormals are kept, and only built-in functions fuse. */
    FULL,
    /** {@code RelaxedPrecision}, which is GLSL's {@code mediump} and HLSL's {@code min16float}, is computed in 16 bits. */
    MEDIUMP,
    /** Arithmetic takes and gives zero for a 32-bit denormal. */
    FLUSH,
    /** A product that is added to something is not rounded first. */
    FUSED,
    /** Every product is rounded, also in {@code fma}, {@code dot} and {@code mix}. */
    UNFUSED,
    /** The hyperbolic functions, {@code pow} and 16-bit lengths are computed by the formulas that Vulkan takes their precision from. */
    FORMULA
}
