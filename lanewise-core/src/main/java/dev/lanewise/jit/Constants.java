package dev.lanewise.jit;

import static dev.lanewise.jit.VectorApi.INTS;
import static dev.lanewise.jit.VectorApi.INT_ARRAY;
import static dev.lanewise.jit.VectorApi.SHUFFLE;
import static dev.lanewise.jit.VectorApi.SPECIES;
import static java.lang.constant.ConstantDescs.CD_int;

import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A kernel's constant vectors and shuffles, as static fields. */
final class Constants {
    private record Field(ClassDesc type, List<Integer> lanes) {}

    private final ClassDesc owner;
    private final List<Field> fields = new ArrayList<>();

    Constants(ClassDesc owner) {
        this.owner = owner;
    }

    void vector(VectorApi api, int[] lanes) {
        push(api, new Field(INTS, Arrays.stream(lanes).boxed().toList()));
    }

    void shuffle(VectorApi api, List<Integer> positions) {
        push(api, new Field(SHUFFLE, positions));
    }

    private void push(VectorApi api, Field field) {
        if (!fields.contains(field)) {
            fields.add(field);
        }
        api.code.getstatic(owner, "constant" + fields.indexOf(field), field.type());
    }

    /** Adds the fields that were asked for, and the initialiser that fills them. */
    void declare(ClassBuilder builder) {
        for (int n = 0; n < fields.size(); n++) {
            builder.withField("constant" + n, fields.get(n).type(), ClassFile.ACC_STATIC | ClassFile.ACC_FINAL);
        }
        builder.withMethodBody(ConstantDescs.CLASS_INIT_NAME, ConstantDescs.MTD_void, ClassFile.ACC_STATIC, code -> {
            VectorApi api = new VectorApi(code);
            for (int n = 0; n < fields.size(); n++) {
                Field field = fields.get(n);
                api.species(INTS);
                code.loadConstant(field.lanes().size()).newarray(TypeKind.INT);
                for (int lane = 0; lane < field.lanes().size(); lane++) {
                    code.dup()
                            .loadConstant(lane)
                            .loadConstant(field.lanes().get(lane))
                            .iastore();
                }
                code.iconst_0();
                api.callStatic(field.type(), "fromArray", SPECIES, INT_ARRAY, CD_int);
                code.putstatic(owner, "constant" + n, field.type());
            }
            code.return_();
        });
    }
}
