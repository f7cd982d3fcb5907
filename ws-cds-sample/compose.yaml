# Two instances of the chat behind one proxy, at http://localhost:8080. Build the jar first: ./mvnw -DskipTests package
x-chat: &chat
  image: eclipse-temurin:17-jre
  command: java -jar /ws-cds-sample.jar --ws-cds.recovery.enabled=true --ws-cds.adapter.type=redis --spring.data.redis.host=redis
  volumes:
    - ./target/ws-cds-sample.jar:/ws-cds-sample.jar:ro
  depends_on:
    - redis

services:
  redis:
    image: redis:7.4-alpine
  chat1: *chat
  chat2: *chat
  proxy:
    image: nginx:1.28-alpine
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
    ports:
      - "127.0.0.1:8080:8080"
    depends_on:
      - chat1
      - chat2
