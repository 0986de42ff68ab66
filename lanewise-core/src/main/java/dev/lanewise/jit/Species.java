package dev.lanewise.jit;

import dev.lanewise.ir.Type;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;

/** The ways in which kernels read the CPU's vectors. */
enum Species {
    INTS("IntVector", ConstantDescs.CD_int),
    FLOATS("FloatVector", ConstantDescs.CD_float),
    LONGS("LongVector", ConstantDescs.CD_long);

    final String className;
    final ClassDesc vector;
    final ClassDesc element;

    Species(String simpleName, ClassDesc element) {
        this.className = VectorModule.NAME + "." + simpleName;
        this.vector = ClassDesc.of(className);
        this.element = element;
    }

    /** Returns the species whose arrays hold registers of a type. Booleans are bits of longs. */
    static Species of(Type type) {
        return type == Type.F32 ? FLOATS : type == Type.I32 ? INTS : LONGS;
    }

    int lanes() {
        return this == LONGS ? VectorModule.LANES / 2 : VectorModule.LANES;
    }
}
