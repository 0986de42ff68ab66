package dev.lanewise.jit;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_String;
import static java.lang.constant.ConstantDescs.CD_int;

import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A kernel's constant vectors, shuffles and {@link Shared} objects, as static fields. */
final class Constants {
    private record Field(String name, ClassDesc type, Consumer<CodeBuilder> value) {}

    private final ClassDesc owner;
    private final Map<String, Field> fields = new LinkedHashMap<>();

    Constants(ClassDesc owner) {
        this.owner = owner;
    }

    void vector(VectorApi api, List<Integer> lanes) {
        push(api, "vector " + lanes, Species.INTS.vector, code -> fromArray(code, Species.INTS.vector, lanes));
    }

    void shuffle(VectorApi api, List<Integer> positions) {
        push(api, "shuffle " + positions, VectorApi.SHUFFLE, code -> fromArray(code, VectorApi.SHUFFLE, positions));
    }

    void shared(VectorApi api, String name, ClassDesc type) {
        push(
                api,
                name,
                type,
                code -> code.loadConstant(name)
                        .invokestatic(
                                ClassDesc.of(Shared.class.getName()), "get", MethodTypeDesc.of(CD_Object, CD_String))
                        .checkcast(type));
    }

    private void push(VectorApi api, String key, ClassDesc type, Consumer<CodeBuilder> value) {
        Field field = fields.get(key);
        if (field == null) {
            field = new Field("constant" + fields.size(), type, value);
            fields.put(key, field);
        }
        api.code.getstatic(owner, field.name(), type);
    }

    private static void fromArray(CodeBuilder code, ClassDesc type, List<Integer> lanes) {
        VectorApi api = new VectorApi(code);
        api.species(Species.INTS);
        code.loadConstant(lanes.size()).newarray(TypeKind.INT);
        for (int lane = 0; lane < lanes.size(); lane++) {
            code.dup().loadConstant(lane).loadConstant(lanes.get(lane)).iastore();
        }
        code.iconst_0();
        api.callStatic(type, "fromArray", VectorApi.SPECIES, VectorApi.INT_ARRAY, CD_int);
    }

    /** Adds the fields that were asked for, and the initialiser that fills them. */
    void declare(ClassBuilder builder) {
        for (Field field : fields.values()) {
            builder.withField(field.name(), field.type(), ClassFile.ACC_STATIC | ClassFile.ACC_FINAL);
        }
        builder.withMethodBody(ConstantDescs.CLASS_INIT_NAME, ConstantDescs.MTD_void, ClassFile.ACC_STATIC, code -> {
            for (Field field : fields.values()) {
                field.value().accept(code);
                code.putstatic(owner, field.name(), field.type());
            }
            code.return_();
        });
    }
}
