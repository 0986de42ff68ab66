package dev.lanewise.jit;

import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.Method;

/** Writes what an intrinsic runs until it is compiled: a function whose body is one call of the Vector API. */
record Fallback(CodeBuilder code, MethodTypeDesc type) {
    /** Writes that call, with operands from the function's parameters. */
    interface Body {
        void write(VectorApi api, Fallback in);
    }

    /** Returns an instance of the interface that declares {@code function}. */
    static Object of(Method function, Body body) {
        MethodTypeDesc type = VectorSupport.typeOf(function);
        return Classes.instantiate(Classes.write(
                ClassDesc.of(Fallback.class.getName() + "Code"),
                function.getDeclaringClass(),
                builder -> builder.withMethodBody(function.getName(), type, ClassFile.ACC_PUBLIC, code -> {
                    body.write(new VectorApi(code), new Fallback(code, type));
                    code.return_(TypeKind.from(type.returnType()));
                })));
    }

    Runnable object(int parameter, ClassDesc as) {
        return () -> code.aload(code.parameterSlot(parameter)).checkcast(as);
    }

    /** Gives an int, also from a parameter that is a long. */
    Runnable index(int parameter) {
        return () -> code.loadLocal(TypeKind.from(type.parameterType(parameter)), code.parameterSlot(parameter))
                .conversion(TypeKind.from(type.parameterType(parameter)), TypeKind.INT);
    }

    /** Gives the first parameter, a long. */
    Runnable bits() {
        return () -> code.lload(code.parameterSlot(0));
    }
}
