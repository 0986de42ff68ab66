package dev.lanewise.ir;

/**
 * What a module says about its workgroups.
 *
 * @param fullByDefault whether subgroups are full if X is a multiple of their size, as they are in SPIR-V 1.6 and with
 *     cooperative matrices
 */
public record Workgroup(Dim3 size, Derivatives derivatives, boolean fullByDefault) {
    /** The most invocations in one workgroup. */
    public static final int MAX_INVOCATIONS = 4096;

    /** For stages without workgroups. */
    public static final Workgroup NONE = new Workgroup(Dim3.ONE, Derivatives.NONE, false);

    /** Which four invocations must share a quad. */
    public enum Derivatives {
        NONE,
        QUADS,
        LINEAR
    }
}
