package io.github.wscds.sample;

import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;

/** The todo list, at {@code /ws/todo}. */
@WsService(requires = "user")
class TodoService {

    @WsEvent("Todo:toggle")
    void toggle(Todo todo) {
        todo.done = !todo.done;
    }
}
