@ws
@path: 'chat'
service ChatService {
  action message(text : String);

  event received {
    text : String;
  }
}
