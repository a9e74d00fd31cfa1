elbow_test(client_test
  SOURCES canvas_test.cc fake_server.cc load_test.cc
  LIBRARIES elbow_client elbow_grpc elbow_load)
