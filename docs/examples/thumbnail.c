/* A model to a picture, with the default look: ./thumbnail MODEL OUT.png */
#include <adjugate_model.h>
#include <stdio.h>

enum { SIDE = 512 };

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: thumbnail MODEL OUT.png\n", stderr);
        return 2;
    }
    static uint8_t pixels[SIDE][SIDE][4];
    adj_picture picture = {.width = SIDE, .height = SIDE, .pixels = pixels};
    adj_model *model = NULL;
    adj_stage *stage = NULL;
    adj_error error;

    adj_status status = adj_model_load(&(adj_load_desc){.path = argv[1]}, &model, &error);
    if (status == ADJ_OK) status = adj_stage_create(NULL, &stage, &error);
    if (status == ADJ_OK)
        status = adj_stage_render(stage, &(adj_view){.model = model}, &picture, &error);
    if (status == ADJ_OK)
        status = adj_picture_write(&picture, &(adj_write_desc){.path = argv[2]}, &error);

    if (status != ADJ_OK) fprintf(stderr, "%s\n", error.text);
    adj_stage_destroy(stage);
    adj_model_destroy(model);
    return status != ADJ_OK;
}
