/* llvmpipe through surfaceless EGL: the oracle of the conformance tests, and the peer of the
 * benchmark. */
#ifndef TESTS_GL_H
#define TESTS_GL_H

#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>
#include <adjugate.h>

/* Makes a context that draws into an sRGB picture with float depth, and binds them. Exits on
 * failure. */
void gl_start(uint32_t width, uint32_t height, uint32_t threads);
GLuint gl_program(const char *defines, const char *vertex, const char *fragment);
GLuint gl_texture(const adj_texture_desc *desc);
void gl_attribute(GLuint index, GLint width, GLenum type, const void *values, size_t bytes);

/* Four bytes a pixel, with the top row first. */
void gl_read(uint32_t width, uint32_t height, GLenum format, GLenum type, void *out);

#endif
