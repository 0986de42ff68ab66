package dev.lanewise.jit;

import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import java.util.function.Consumer;

/** Writes and loads the generated classes. */
final class Classes {
    private Classes() {}

    /** Returns a class with one interface, a plain constructor, and what {@code members} adds. */
    static byte[] write(ClassDesc name, Class<?> implemented, Consumer<ClassBuilder> members) {
        // Locals keep their types, so no frame needs a common superclass, and no class needs to be looked up.
        return ClassFile.of(ClassFile.ShortJumpsOption.FAIL_ON_SHORT_JUMPS).build(name, builder -> {
            builder.withFlags(ClassFile.ACC_FINAL).withInterfaceSymbols(ClassDesc.of(implemented.getName()));
            builder.withMethodBody(
                    ConstantDescs.INIT_NAME,
                    ConstantDescs.MTD_void,
                    ClassFile.ACC_PUBLIC,
                    code -> code.aload(0)
                            .invokespecial(ConstantDescs.CD_Object, ConstantDescs.INIT_NAME, ConstantDescs.MTD_void)
                            .return_());
            members.accept(builder);
        });
    }

    /** Returns an instance of a class. It is hidden, so it is unloaded with its last user. */
    static Object instantiate(byte[] bytes) {
        try {
            return MethodHandles.lookup()
                    .defineHiddenClass(bytes, true)
                    .lookupClass()
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("a generated class cannot be loaded", e);
        }
    }
}
